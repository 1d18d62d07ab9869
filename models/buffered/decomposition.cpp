// Blocking switches as independent queues whose refused heads choose an output anew.
#include "models/assumptions.hpp"
#include "models/buffered/blocking_network.hpp"
#include "models/catalogue.hpp"
#include "models/weaknesses.hpp"

namespace crosspoint {
namespace {

Fit fit_decomposition(const Scenario& scenario) {
  return fit_lin_network(
      scenario, "blocking",
      Fit::approximate(scenario.network.routing == Routing::tag
                           ? "takes queues as independent, and lets a refused packet choose again"
                           : "takes queues as independent"));
}

}  // namespace

Model decomposition_model() {
  return {
      .name = "decomposition",
      .citation = "Lin 1991, chapters 2, 3 and 5",
      .summary = "Blocking switches as independent queues; a refused packet chooses again.",
      .fit = fit_decomposition,
      .solve =
          [](const Scenario& scenario) { return solve_blocking_network(scenario, never_inactive); },
      .weaknesses = {redraws_when_congested({.throughput = 15, .delay = 0.9})}};
}

}  // namespace crosspoint
