// The decomposition, with a memory of refusal: a head is either new or blocked, and a blocked head
// does not bid.
#include <algorithm>

#include "models/assumptions.hpp"
#include "models/buffered/blocking_network.hpp"
#include "models/catalogue.hpp"
#include "models/weaknesses.hpp"

namespace crosspoint {
namespace {

/// Section 4.1: a new head is blocked with probability b and a blocked one stays so with
/// probability c, so the head is blocked for b / (1 - c + b) of the time. For c, the target is
/// known to have had at most one free slot.
double blocked_share(double refusal, const std::array<Prospect, 2>& prospects) {
  double refused_again = 0;
  for (const auto& [share, target, rival_head] : prospects) {
    if (const double crowded = target.no_room + target.one_slot; crowded > 0) {
      refused_again += share * target.refusal(rival_head) / crowded;
    }
  }
  return refusal > 0 ? refusal / (std::max(1 - refused_again, 0.0) + refusal) : 0;
}

Fit fit_persistent_blocking(const Scenario& scenario) {
  return fit_lin_network(
      scenario, "blocking",
      scenario.network.routing == Routing::tag
          ? Fit::approximate("takes queues as independent, and remembers only the last refusal")
          : Fit::none(
                "needs tag routing, since a packet that chooses again is not blocked for long"));
}

}  // namespace

Model persistent_blocking_model() {
  return {
      .name = "persistent-blocking",
      .citation = "Lin 1991, chapters 4 and 5, and section 6.3",
      .summary = "The decomposition, with heads that stay blocked once refused.",
      .fit = fit_persistent_blocking,
      .solve =
          [](const Scenario& scenario) { return solve_blocking_network(scenario, blocked_share); },
      .preference = Model::Preference::second,
      .weaknesses = {redraws_when_congested({.throughput = 7.5, .delay = 0.9})}};
}

}  // namespace crosspoint
