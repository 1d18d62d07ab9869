// Rotating switches. Lin argues that rotation brings a new head, with a new choice of output, in
// every cycle, so that the decomposition applies as it stands. But a rotated packet keeps its tag
// and comes round again, which makes this model optimistic near saturation.
#include "models/assumptions.hpp"
#include "models/buffered/blocking_network.hpp"
#include "models/catalogue.hpp"
#include "models/weaknesses.hpp"

namespace crosspoint {
namespace {

Fit fit_rotating(const Scenario& scenario) {
  return fit_lin_network(
      scenario, "rotating",
      Fit::approximate(scenario.network.routing == Routing::tag
                           ? "takes queues as independent, and lets a rotated packet choose again"
                           : "takes queues as independent"));
}

}  // namespace

Model rotating_model() {
  return {
      .name = "rotating",
      .citation = "Lin 1991, section 6.4",
      .summary = "Rotating switches as independent queues; each head chooses anew.",
      .fit = fit_rotating,
      .solve =
          [](const Scenario& scenario) { return solve_blocking_network(scenario, never_inactive); },
      .weaknesses = {redraws_when_congested({.throughput = 15, .delay = 0.9})}};
}

}  // namespace crosspoint
