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

// Where the range ends was measured; docs/lin-models.md gives the counts.
constexpr std::size_t fewest_ports = 64;
constexpr std::size_t largest_buffer = 8;
constexpr double highest_acceptance = 0.95;

Prediction solve_tree_build_up(const Scenario& scenario) {
  Prediction steady = solve_blocking_network(scenario, never_inactive);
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

Fit fit_tree_build_up(const Scenario& scenario) {
  if (scenario.processors.queued() ||
      (scenario.traffic.pattern == "uniform" && !scenario.observe.timeline)) {
    return Fit::none("needs skewed traffic or observe.timeline, and no processors.queue");
  }
  const Fit own =
      scenario.processors.count < fewest_ports || scenario.network.buffer > largest_buffer
          ? Fit::none(fmt::format("needs at least {} ports, and buffers of at most {}",
                                  fewest_ports, largest_buffer))
          : Fit::approximate(
                fmt::format("gives a bound only where the decomposition's acceptance is at most {}",
                            highest_acceptance));
  return fit_lin_network(scenario, "blocking", own);
}

}  // namespace

Model tree_build_up_model() {
  return {"tree-build-up",
          "Lin 1991, equation 2.10",
          "A bound on the time until tree saturation reaches the processors.",
          fit_tree_build_up,
          solve_tree_build_up,
          Model::Role::informs};
}

}  // namespace crosspoint
