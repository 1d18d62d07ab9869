#pragma once

#include <cmath>
#include <cstddef>

#include "support/system/cancellation.hpp"

namespace crosspoint {

/// Tells an iteration that converges slowly from one that goes round in circles.
class ConvergenceWatch {
 public:
  /// Notes the change made by a sweep, and returns the sweeps since the smallest change so far.
  std::size_t sweeps_without_gain(std::size_t sweep, double change) {
    if (change < least_change_) {
      least_change_ = change;
      best_sweep_ = sweep;
    }
    return sweep - best_sweep_;
  }

 private:
  double least_change_ = HUGE_VAL;
  std::size_t best_sweep_ = 0;
};

struct IterationLimits {
  double tolerance = 1e-12;
  std::size_t most_sweeps = 100'000;
};

/// Calls `sweep`, which returns the largest change that it made, until that is below the tolerance.
/// Returns false if it never is, or if the change has long stopped shrinking.
bool iterate_to_fixed_point(auto sweep, IterationLimits limits = {}) {
  constexpr std::size_t most_without_gain = 4999;
  ConvergenceWatch watch;
  for (std::size_t count = 0; count < limits.most_sweeps; ++count) {
    throw_if_cancelled();
    const double change = sweep();
    if (change < limits.tolerance) {
      return true;
    }
    if (watch.sweeps_without_gain(count, change) >= most_without_gain) {
      break;
    }
  }
  return false;
}

}  // namespace crosspoint
