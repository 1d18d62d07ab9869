// Holds what the models say of their own accuracy to the errors that a campaign measures.
#pragma once

#include <array>
#include <span>

#include "models/model.hpp"

namespace crosspoint::bench {

/// A model's relative error in one measure, and the half-width that the simulation gives it.
struct Error {
  double value = 0;
  double half_width = 0;
};

/// One approximation at one point.
struct Sample {
  const Model* model;
  Scenario scenario;
  std::string point;  ///< Names it among the points of all files.
  bool answered = true;
  /// In throughput, or in the saturation load; and in delay.
  std::array<std::optional<Error>, 2> errors;
};

/// A sentence for each error that exceeds its model's warning, or is large and has none. If the
/// samples are the `whole` campaign, also for each weakness or preference that they do not bear
/// out.
std::vector<std::string> contradictions(std::span<const Sample> samples, bool whole);

}  // namespace crosspoint::bench
