#include "crosspoint/campaign/plan.hpp"

#include <algorithm>

#include "crosspoint/scenario/input_error.hpp"

namespace crosspoint {

void check_plan(const Study& study, const Plan& plan) {
  for (std::size_t index = 0; plan.simulate && index < study.points.size(); ++index) {
    const Point& point = study.points[index];
    if (const auto obstacle = engine_obstacle(point.scenario, plan.engine)) {
      throw InputError({describe_point(index, point.coordinates, study.swept_keys)}, *obstacle);
    }
  }
}

std::vector<std::string> sources_of(const Study& study, const Plan& plan) {
  std::vector<std::string> sources;
  if (plan.simulate) {
    sources.emplace_back(simulation_source);
  }
  for (const Model& model : plan.models) {
    if (std::ranges::any_of(
            study.points, [&](const Point& point) { return model.fit(point.scenario).usable(); })) {
      sources.push_back(model.name);
    }
  }
  return sources;
}

}  // namespace crosspoint
