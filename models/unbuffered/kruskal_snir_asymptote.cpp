// The closed form that Patel's recurrence approaches after many stages of k x k switches, and Lin's
// version of it for the path to a hot module.
#include "models/catalogue.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {
namespace {

/// Lin's equation 2.5, as the recurrence for 1/p that it sums. `gain` is k times the probability of
/// the output towards the module. At a gain of 1 this is Kruskal and Snir's
/// 2k / ((k - 1) n + 2k / p).
double busy_after(const Shape& shape, double load, double gain) {
  const auto radix = static_cast<double>(shape.switches.front().inputs);
  const double loss = (radix - 1) / (2 * radix) + (radix + 1) * (gain - 1) / (6 * radix);
  double inverse = 1 / load;
  for (std::size_t stage = 0; stage < shape.stages(); ++stage) {
    inverse = inverse / gain + loss;
  }
  return 1 / inverse;
}

Prediction solve_kruskal_snir_asymptote(const Scenario& scenario) {
  const double load = scenario.processors.load_of(0);
  if (scenario.traffic.pattern == "biased") {
    return {Prediction::Status::solved,
            {{{Quantity::module_utilization, 0},
              busy_after(scenario.shape(), load, 2 * scenario.traffic.bias)}}};
  }
  return predict_dropping(scenario, busy_after(scenario.shape(), load, 1) *
                                        static_cast<double>(scenario.module_count()));
}

/// For switches larger than 2x2, Lin's form has the wrong limit.
bool has_closed_form(const Scenario& scenario) {
  return scenario.traffic.pattern == "uniform" ||
         (scenario.traffic.pattern == "biased" && scenario.traffic.bias >= 0.5 &&
          has_2x2_switches(scenario));
}

Fit assess_asymptote(const Scenario& scenario) {
  const Fit fit = assess_dropping(scenario);
  return fit.degree == Fit::Degree::exact ? Fit::approximate("holds in the limit of many stages")
                                          : fit;
}

}  // namespace

Model kruskal_snir_asymptote_model() {
  return {.name = "kruskal-snir-asymptote",
          .citation = "Kruskal and Snir 1983; Lin 1991, equation 2.5",
          .summary =
              "The limit of Patel's recurrence; under biased traffic, the utilization of module 0.",
          .accepts = {needs_no_buffers(), needs_square_stages(), needs_one_load(),
                      needs(has_closed_form,
                            "uniform traffic, or 2x2 switches and a bias of 0.5 or more"),
                      takes_words("traffic.pattern", {"uniform", "biased"}),
                      takes_words("network.topology", delta_topologies()),
                      takes_work_conserving_arbiters()},
          .assess = assess_asymptote,
          .solve = solve_kruskal_snir_asymptote};
}

}  // namespace crosspoint
