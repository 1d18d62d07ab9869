// The decomposition, with a memory of refusal: a head is either new or blocked, and a blocked head
// does not bid.
#include <algorithm>

#include "models/assumptions.hpp"
#include "models/buffered/blocking_network.hpp"
#include "models/catalogue.hpp"

namespace crosspoint {
namespace {

/// Section 4.1: a new head is blocked with probability b and a blocked one stays so with
/// probability c, so the head is blocked for b / (1 - c + b) of the time. For c, the target is
/// known to have had at most one free slot.
double blocked_share(double refusal, const std::array<OutputState, 2>& outputs) {
  double refused_again = 0;
  for (const auto& [share, target, rival_head] : outputs) {
    if (const double crowded = target.no_room + target.one_slot; crowded > 0) {
      refused_again += share * target.refusal(rival_head) / crowded;
    }
  }
  return refusal > 0 ? refusal / (std::max(1 - refused_again, 0.0) + refusal) : 0;
}

/// The fit to the table of section 5.3.2: a head bids with the square of its chance to be new.
double blocked_share_twice(double refusal, const std::array<OutputState, 2>& outputs) {
  const double is_new = 1 - blocked_share(refusal, outputs);
  return 1 - is_new * is_new;
}

Accepts needs_persistent_blocking() {
  return {needs_lin_network({"blocking"}),
          needs_tag_routing("a packet that chooses again is not blocked for long")};
}

}  // namespace

Model persistent_blocking_model() {
  return {.name = "persistent-blocking",
          .citation = "Lin 1991, chapters 4 and 5, and section 6.3",
          .summary =
              "Blocking switches as in the decomposition model, except that a refused packet tends "
              "to stay blocked.",
          .accepts = needs_persistent_blocking(),
          .assess = always_approximate(
              "takes queues as independent, and remembers only the last refusal"),
          .solve = [](const Scenario& scenario) {
            return solve_blocking_network(scenario, blocked_share, scenario.network.admission);
          }};
}

Model persistent_tabulated_model() {
  return {.name = "persistent-tabulated",
          .citation = "Lin 1991, chapter 4, fitted to section 5.3.2",
          .summary =
              "The persistent-blocking model, with two changes that make it fit a table in Lin's "
              "dissertation.",
          .accepts = needs_persistent_blocking(),
          .assess = always_approximate(
              "takes queues as independent, and is fitted to a table instead of derived"),
          .solve = [](const Scenario& scenario) {
            return solve_blocking_network(scenario, blocked_share_twice, Admission::same_cycle);
          }};
}

}  // namespace crosspoint
