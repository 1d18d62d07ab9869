// How soon a saturated tree reaches the processors of an empty network. Until then nothing is lost,
// so what was generated is inside or delivered. With the content of the steady state, and
// deliveries that rise linearly from cycle n, that bounds the time:
//
//   T < (2 content - q N PA n) / (q N (2 - PA)).
//
// Lin derives it for large networks with small buffers, under moderate to heavy congestion.
// Elsewhere deliveries reach their full rate long before the first refusal, or no tree forms at
// all, and it is no bound.
#include <fmt/format.h>

#include "models/assumptions.hpp"
#include "models/buffered/blocking_network.hpp"
#include "models/catalogue.hpp"

namespace crosspoint {
namespace {

// The limits of the range in which the bound holds were measured; docs/theory/lin-models.md gives
// the counts.
constexpr std::size_t fewest_ports = 64;
constexpr std::size_t largest_buffer = 8;
constexpr double highest_acceptance = 0.95;

Prediction solve_tree_build_up(const Scenario& scenario) {
  Prediction steady = solve_decomposition(scenario);
  if (steady.status != Prediction::Status::solved) {
    return steady;
  }
  if (steady.values.at({Quantity::acceptance}) > highest_acceptance) {
    return {Prediction::Status::out_of_range};
  }
  const double delivered = steady.values.at({Quantity::bandwidth});
  const double content = delivered * steady.values.at({Quantity::delay});
  const auto stages = static_cast<double>(scenario.shape().stages());
  const double bound =
      (2 * content - delivered * stages) / (2 * offered_load(scenario.processors) - delivered);
  return {Prediction::Status::solved, {{{Quantity::build_up_time_bound}, bound}}};
}

bool can_build_tree(const Scenario& scenario) {
  return !scenario.processors.queued() &&
         (scenario.traffic.pattern != "uniform" || scenario.observe.timeline);
}

Fit assess_tree_build_up(const Scenario& scenario) {
  if (scenario.processors.count < fewest_ports || scenario.network.buffer > largest_buffer) {
    return Fit::none(fmt::format("needs at least {} ports, and buffers of at most {}", fewest_ports,
                                 largest_buffer));
  }
  return Fit::approximate(fmt::format(
      "gives a bound only where the decomposition's acceptance is at most {}", highest_acceptance));
}

}  // namespace

Model tree_build_up_model() {
  return {.name = "tree-build-up",
          .citation = "Lin 1991, equation 2.10",
          .summary = "A bound on the time until tree saturation reaches the processors.",
          .accepts = {needs(can_build_tree,
                            "skewed traffic or observe.timeline, and no processors.queue"),
                      needs_lin_network({"blocking"}), takes_tag_or_renewal()},
          .assess = assess_tree_build_up,
          .solve = solve_tree_build_up,
          .role = Model::Role::informs,
          .measures_with_range = {{Quantity::build_up_time_bound}}};
}

}  // namespace crosspoint
