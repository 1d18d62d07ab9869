// B buses between N processors and M modules: BW = E[min(B, modules requested)].
//
// Equation 6 of the survey sums Stirling numbers with alternating signs, which in doubles is wrong
// from about 64 ports on. The distribution is built here one processor at a time instead, with no
// cancellation: when x modules are requested, the next processor adds one with probability
// p (M - x) / M.
#include <cmath>

#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/unbuffered/circuit.hpp"
#include "models/unbuffered/favourite_buses.hpp"

namespace crosspoint {
namespace {

double bandwidth_at(const Scenario& scenario, double rate) {
  if (scenario.traffic.pattern == "favourite") {
    return favourite_bus_bandwidth(scenario, rate);
  }
  BidCount requested(most_connections(scenario), static_cast<double>(scenario.module_count()));
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    requested.add(rate);
  }
  return requested.mean();
}

Accepts needs_uniform_or_favourite() {
  const auto is_favoured = [](const Scenario& scenario) {
    constexpr double rounding = 1e-12;
    return scenario.traffic.pattern != "favourite" ||
           scenario.traffic.fraction * static_cast<double>(scenario.module_count()) >= 1 - rounding;
  };
  return {needs_words("traffic.pattern", {"uniform", "favourite"}, "uniform or favourite traffic"),
          needs(is_favoured, "a favourite that is at least as likely as another module")};
}

/// Each processor takes a pass over the likely numbers of own bids, for each number of buses.
double seconds_for_bandwidth(const Scenario& scenario) {
  return scenario.traffic.pattern == "favourite"
             ? 5e-8 * std::pow(static_cast<double>(scenario.processors.count), 1.5) *
                   static_cast<double>(most_connections(scenario) + 10)
             : 0;
}

}  // namespace

Model multiple_bus_model() {
  const auto solve = [](const Scenario& scenario) {
    return predict_dropping(scenario, bandwidth_at(scenario, scenario.processors.load_of(0)));
  };
  return {.name = "multiple-bus",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 6",
          .summary = "Circuit-switched buses; every cycle's requests are new.",
          .accepts = {needs_no_buffers(), needs_topology("bus"), needs_uniform_or_favourite(),
                      needs_one_load(), takes_work_conserving_arbiters()},
          .assess = assess_dropping,
          .solve = solve,
          .seconds = seconds_for_bandwidth};
}

Model multiple_bus_adjusted_model() {
  const auto solve = [](const Scenario& scenario) {
    return predict_rate_adjusted(scenario,
                                 [&](double rate) { return bandwidth_at(scenario, rate); });
  };
  return {.name = "multiple-bus-adjusted",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 6 with rate adjustment",
          .summary = "Circuit-switched buses, at the rate of new and repeated requests together.",
          .accepts = {needs_repeating_circuits(), needs_topology("bus"), needs_alike_processors(),
                      needs_uniform_or_favourite(), takes_work_conserving_arbiters()},
          .assess = always_approximate("lets a repeated request choose its module anew"),
          .solve = solve,
          .seconds = [](const Scenario& scenario) { return 12 * seconds_for_bandwidth(scenario); }};
}

}  // namespace crosspoint
