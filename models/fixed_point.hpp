#pragma once

#include <cmath>
#include <cstddef>

#include "crosspoint/models/busiest_link.hpp"
#include "crosspoint/models/prediction.hpp"

namespace crosspoint {

/// How far an iteration moves towards each new value. Full steps overshoot in a saturated network,
/// and deep buffers make it steeper still, so the step halves whenever progress stops.
class Damping {
 public:
  double step() const { return step_; }

  /// Takes the largest change of a sweep, and returns it as if the step had been the first one.
  double record(double change) {
    constexpr std::size_t patience = 200;
    constexpr double smallest_step = 1.0 / 256;
    const double undamped = change * first_step / step_;
    if (undamped < least_change_) {
      least_change_ = undamped;
      sweeps_since_ = 0;
    } else if (++sweeps_since_ > patience && step_ > smallest_step) {
      *this = Damping(step_ / 2);
    }
    return undamped;
  }

  Damping() = default;

 private:
  static constexpr double first_step = 0.5;

  explicit Damping(double step) : step_(step) {}

  double step_ = first_step;
  double least_change_ = HUGE_VAL;
  std::size_t sweeps_since_ = 0;
};

/// Why an iteration did not settle. With a link loaded to exactly 1 it only creeps towards
/// overload.
inline Prediction without_fixed_point(const Scenario& scenario) {
  const bool full =
      scenario.processors.queue == unbounded && highest_utilization(scenario) >= 1 - 1e-9;
  return {full ? Prediction::Status::saturated : Prediction::Status::not_converged};
}

/// Calls `sweep`, which returns the largest change that it made, until that is negligible.
/// Returns false if it never is.
bool iterate_to_fixed_point(auto sweep) {
  constexpr double negligible = 1e-12;
  constexpr std::size_t most_sweeps = 100'000;
  for (std::size_t count = 0; count < most_sweeps; ++count) {
    if (sweep() < negligible) {
      return true;
    }
  }
  return false;
}

}  // namespace crosspoint
