#include "models/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace crosspoint {
namespace {

/// A model's place among those that fit, the best being the lowest.
int rank_of(const Model& model, const Scenario& scenario) {
  return model.fit(scenario).degree == Fit::Degree::exact ? -1 : static_cast<int>(model.preference);
}

std::string in_words(const Weakness::Errors& errors) {
  const std::string throughput = fmt::format("{:.0f}% in throughput", 100 * errors.throughput);
  const std::string delay = fmt::format("{:.0f}% in delay", 100 * errors.delay);
  if (errors.throughput > 0 && errors.delay > 0) {
    return throughput + " and " + delay;
  }
  return errors.throughput > 0 ? throughput : delay;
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
  if (weakness->worst.throughput == 0 && weakness->worst.delay == 0) {
    return weakness->cause + " " + weakness->where;
  }
  return fmt::format("{}, and {} has been off by up to {}", weakness->cause, weakness->where,
                     in_words(weakness->worst));
}

}  // namespace crosspoint
