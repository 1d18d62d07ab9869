#include "models/advice/advice.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace crosspoint {
namespace {

/// It is rounded up, so that "within" holds.
std::string as_percent(double share) {
  return fmt::format("{:.0f}%", std::max(std::ceil(100 * share), 1.0));
}

/// All that keeps a model from a scenario.
std::vector<std::string> obstacles_to(const Model& model, const Scenario& scenario) {
  std::vector<std::string> found = model.accepts.refusals(scenario, "does not model");
  if (const Fit fit = model.fit(scenario); found.empty() && !fit.usable()) {
    found.push_back(fit.reason);
  }
  return found;
}

}  // namespace

TrackRecord::TrackRecord(const AccuracyTable& table, const std::string& model,
                         const std::string& family, Regime regime) {
  const auto find = [&](const char* measure) {
    constexpr std::size_t fewest_points = 3;
    const auto found = table.find({model, family, to_string(regime), measure});
    return found != table.end() && found->second.points >= fewest_points
               ? std::optional(found->second)
               : std::nullopt;
  };
  throughput = find("throughput");
  delay = find("delay");
}

ErrorSizes TrackRecord::overall() const {
  const ErrorSizes one = throughput.value_or(ErrorSizes{});
  const ErrorSizes other = delay.value_or(ErrorSizes{});
  return {std::max(one.points, other.points), std::max(one.median, other.median),
          std::max(one.ninth_decile, other.ninth_decile), std::max(one.worst, other.worst)};
}

bool TrackRecord::is_better_than(const TrackRecord& other) const {
  const auto rank = [](const TrackRecord& record) {
    return std::tuple(record.empty(), !record.delay, record.overall().ninth_decile);
  };
  return rank(*this) < rank(other);
}

Adviser::Adviser(const Scenario& scenario, const AccuracyTable& table)
    : scenario_(&scenario),
      table_(&table),
      family_(family_of(scenario).name),
      regime_(regime_of(scenario)) {}

TrackRecord Adviser::record_of(const Model& model) const {
  return {*table_, model.name, family_, regime_};
}

bool Adviser::is_exact(const Model& model) const {
  return model.fit(*scenario_).degree == Fit::Degree::exact;
}

const Model* Adviser::recommend(std::span<const Model* const> candidates) const {
  const Model* best = nullptr;
  for (const Model* model : candidates) {
    if (model->role != Model::Role::predicts || !model->fit(*scenario_).usable()) {
      continue;
    }
    if (is_exact(*model)) {
      return model;
    }
    best = best == nullptr || record_of(*model).is_better_than(record_of(*best)) ? model : best;
  }
  return best;
}

std::string Adviser::trust_in(const Model& model) const {
  if (model.fit(*scenario_).is_risky) {
    return "has no record of its errors on such a system";
  }
  const TrackRecord record = record_of(model);
  const std::string systems = fmt::format("{} {}", family_, to_string(regime_));
  if (record.empty()) {
    return "has not been measured on " + systems;
  }
  const ErrorSizes sizes = record.overall();
  return fmt::format(
      "is usually within {} here ({}: of {} points, nine in ten were within {} and the worst was "
      "{} off)",
      as_percent(sizes.median), systems, sizes.points, as_percent(sizes.ninth_decile),
      as_percent(sizes.worst));
}

std::optional<std::string> Adviser::weakness_of(const Model& model) const {
  const TrackRecord record = record_of(model);
  std::vector<std::string> errors;
  for (const auto& [sizes, measure] :
       {std::pair(record.throughput, "throughput"), std::pair(record.delay, "delay")}) {
    if (sizes && sizes->ninth_decile > TrackRecord::far_off) {
      errors.push_back(fmt::format("{} in {}", as_percent(sizes->worst), measure));
    }
  }
  const Fit fit = model.fit(*scenario_);
  if (errors.empty() || fit.degree == Fit::Degree::exact) {
    return fit.is_risky ? std::optional(fit.reason) : std::nullopt;
  }
  return fmt::format("{}; for {} {} it has been off by up to {}", fit.reason, family_,
                     to_string(regime_), fmt::join(errors, " and "));
}

const Model* recommended_model(std::span<const Model* const> candidates, const Scenario& scenario) {
  return Adviser(scenario).recommend(candidates);
}

std::optional<std::string> known_weakness(const Model& model, const Scenario& scenario) {
  return Adviser(scenario).weakness_of(model);
}

std::string nearest_models(std::span<const Model> models, const Scenario& scenario) {
  std::multimap<std::size_t, std::string> by_distance;
  for (const Model& model : models) {
    const auto obstacles = obstacles_to(model, scenario);
    if (model.role == Model::Role::predicts && !obstacles.empty()) {
      by_distance.emplace(obstacles.size(),
                          fmt::format("{}, which {}", model.name, fmt::join(obstacles, " and ")));
    }
  }
  if (by_distance.empty()) {
    return "";
  }
  const auto first = by_distance.begin();
  return by_distance.size() == 1
             ? fmt::format("The nearest is {}.", first->second)
             : fmt::format("The nearest are {}; and {}.", first->second, std::next(first)->second);
}

}  // namespace crosspoint
