// Which model to believe, by what each says of its own accuracy.
#pragma once

#include <optional>
#include <span>

#include "models/model.hpp"

namespace crosspoint {

/// An exact model if one of `candidates` is, and else the first of the most preferred ones. Null if
/// none predicts the scenario.
const Model* recommended_model(std::span<const Model* const> candidates, const Scenario& scenario);

/// The first weakness of `model` that holds for the scenario. Null if none does, or if the model is
/// exact there.
const Weakness* find_weakness(const Model& model, const Scenario& scenario);

/// That weakness in words, which complete "it ...".
std::optional<std::string> known_weakness(const Model& model, const Scenario& scenario);

}  // namespace crosspoint
