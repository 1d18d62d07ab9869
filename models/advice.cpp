#include "models/advice.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace crosspoint {
namespace {

/// A model's place among those that fit, the best being the lowest.
int rank_of(const Model& model, const Scenario& scenario) {
  return model.fit(scenario).degree == Fit::Degree::exact ? -1 : static_cast<int>(model.preference);
}

}  // namespace

const Model* recommended_model(std::span<const Model* const> candidates, const Scenario& scenario) {
  const Model* best = nullptr;
  for (const Model* model : candidates) {
    if (model->role == Model::Role::predicts && model->fit(scenario).usable() &&
        (best == nullptr || rank_of(*model, scenario) < rank_of(*best, scenario))) {
      best = model;
    }
  }
  return best;
}

const Weakness* find_weakness(const Model& model, const Scenario& scenario) {
  if (model.fit(scenario).degree != Fit::Degree::approximate) {
    return nullptr;
  }
  const auto found = std::ranges::find_if(
      model.weaknesses, [&](const Weakness& weakness) { return weakness.holds(scenario); });
  return found == model.weaknesses.end() ? nullptr : &*found;
}

std::optional<std::string> known_weakness(const Model& model, const Scenario& scenario) {
  const Weakness* weakness = find_weakness(model, scenario);
  if (weakness == nullptr) {
    return std::nullopt;
  }
  const auto& [cause, where, holds, worst] = *weakness;
  std::vector<std::string> errors;
  if (worst.throughput > 0) {
    errors.push_back(fmt::format("{:.0f}% in throughput", 100 * worst.throughput));
  }
  if (worst.delay > 0) {
    errors.push_back(fmt::format("{:.0f}% in delay", 100 * worst.delay));
  }
  return errors.empty() ? cause + " " + where
                        : fmt::format("{}, and {} has been off by up to {}", cause, where,
                                      fmt::join(errors, " and "));
}

}  // namespace crosspoint
