// Which model to believe, from the campaign in data/accuracy.
#pragma once

#include <optional>
#include <span>

#include "crosspoint/models/model.hpp"

namespace crosspoint {

/// An exact model if one of `candidates` is, and else the one with the smallest measured errors.
/// Null if none predicts the scenario.
const Model* recommended_model(std::span<const Model* const> candidates, const Scenario& scenario);

/// Why `model` is known to be more than about 5% off for scenarios like this one. Completes "it
/// ...".
std::optional<std::string> known_weakness(const Model& model, const Scenario& scenario);

}  // namespace crosspoint
