// Holding models and simulations to figures from elsewhere.
#pragma once

#include "models/prediction.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Requires that the model fits.
Prediction solve(const std::string& model, const Scenario& scenario);

/// Passes when the prediction rounds to `digits`.
void check_digits(const std::string& model, const std::string& settings, Quantity quantity,
                  const std::string& digits);

void check_digits(const Prediction& prediction, const Measure& measure, const std::string& digits);

/// A value with its 95% half-width, which is 0 for an exact one.
struct Figure {
  double value;
  double half_width = 0;
};

/// One 95% interval in twenty misses, so this allows twice the combined half-width. A noisy
/// simulation would pass that whatever it found, so its own half-width must also be at most the
/// share `precision` of its value.
void check_agreement(const Outcome& outcome, const Measure& measure, Figure expected,
                     double precision = 0.05);

}  // namespace crosspoint
