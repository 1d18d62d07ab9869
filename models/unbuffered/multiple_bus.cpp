// B buses between N processors and M modules: BW = E[min(B, modules requested)].
//
// Equation 6 of the survey sums Stirling numbers with alternating signs, which in doubles is wrong
// from about 64 ports on. The distribution is built here one processor at a time instead, with no
// cancellation: when x modules are requested, the next processor adds one with probability p (M -
// x) / M.
#include "models/catalogue.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {
namespace {

double bandwidth_at(const Scenario& scenario, double rate) {
  const auto modules = static_cast<double>(scenario.module_count());
  const std::size_t buses =
      std::min({scenario.network.buses, scenario.module_count(), scenario.processors.count});
  // Only the counts from `first` to `last` have a probability worth keeping.
  constexpr double negligible = 1e-40;
  std::vector<double> requested(buses + 1);
  requested[0] = 1;
  std::size_t first = 0;
  std::size_t last = 0;
  double bandwidth = 0;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    for (std::size_t count = std::min(last + 1, buses); count-- > first;) {
      const double moved = requested[count] * rate * (1 - static_cast<double>(count) / modules);
      requested[count] -= moved;
      requested[count + 1] += moved;
      bandwidth += moved;
    }
    last += last < buses && requested[last + 1] > negligible ? 1 : 0;
    first += first < last && requested[first] < negligible ? 1 : 0;
  }
  return bandwidth;
}

}  // namespace

Model multiple_bus_model() {
  const auto solve = [](const Scenario& scenario) {
    return predict_dropping(scenario, bandwidth_at(scenario, scenario.processors.load_of(0)));
  };
  return {.name = "multiple-bus",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 6",
          .summary = "Circuit-switched buses; every cycle's requests are new.",
          .accepts = {needs_no_buffers(), needs_topology("bus"), needs_pattern("uniform"),
                      needs_one_load(), takes_work_conserving_arbiters()},
          .assess = assess_dropping,
          .solve = solve,
          .weaknesses = {drops_losers_that_repeat({.throughput = 0.12})}};
}

Model multiple_bus_adjusted_model() {
  const auto solve = [](const Scenario& scenario) {
    return predict_rate_adjusted(scenario,
                                 [&](double rate) { return bandwidth_at(scenario, rate); });
  };
  return {.name = "multiple-bus-adjusted",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 6 with rate adjustment",
          .summary = "Circuit-switched buses, at the rate of new and repeated requests together.",
          .accepts = needs_uniform_repeats("bus"),
          .assess = always_approximate("lets a repeated request choose its module anew"),
          .solve = solve,
          .preference = Model::Preference::second,
          .weaknesses = {redraws_repeated_requests({.throughput = 0.07, .delay = 0.07})}};
}

}  // namespace crosspoint
