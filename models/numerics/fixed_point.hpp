#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "models/bounds/busiest_link.hpp"
#include "models/prediction.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {

/// Why an iteration did not settle. With a link loaded to exactly 1 it only creeps towards
/// overload.
inline Prediction without_fixed_point(const Scenario& scenario) {
  const bool full =
      scenario.processors.queue == unbounded && highest_utilization(scenario) >= 1 - 1e-9;
  return {full ? Prediction::Status::saturated : Prediction::Status::not_converged};
}

/// Calls `sweep`, which returns the largest change that it made, until that is negligible.
/// Returns false if it never is, or has long stopped shrinking: the iteration is then going round.
bool iterate_to_fixed_point(auto sweep) {
  constexpr double negligible = 1e-12;
  constexpr std::size_t most_sweeps = 100'000;
  constexpr std::size_t patience = 5000;
  double least = HUGE_VAL;
  for (std::size_t count = 0, last_gain = 0; count < std::min(most_sweeps, last_gain + patience);
       ++count) {
    throw_if_cancelled();
    const double change = sweep();
    if (change < negligible) {
      return true;
    }
    last_gain = change < least ? count : last_gain;
    least = std::min(least, change);
  }
  return false;
}

}  // namespace crosspoint
