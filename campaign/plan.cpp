#include "campaign/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>

#include "models/catalogue.hpp"
#include "support/input_error.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

std::vector<Model> chosen_models(const std::vector<std::string>& names, const Study& study) {
  if (names.size() == 1 && (names.front() == "all" || names.front() == "none")) {
    return names.front() == "all" ? all_models() : std::vector<Model>{};
  }
  std::vector<Model> models;
  for (const std::string& name : names) {
    const Model& model = model_named(name);
    if (sources_of(study, {false, {model}}).empty()) {
      throw InputError(fmt::format("the model {} fits no point: it {}", model.name,
                                   model.fit(study.points.front().scenario).reason));
    }
    if (std::ranges::count(models, model.name, &Model::name) == 0) {
      models.push_back(model);
    }
  }
  return models;
}

}  // namespace

Plan plan_for(const Study& study, bool simulate, const std::vector<std::string>& models) {
  Plan plan{simulate, chosen_models(models, study)};
  if (models == std::vector<std::string>{"all"}) {
    // Nobody has asked for a slow model, so it must not hold up a simulation.
    constexpr double seconds_beside_simulation = 0.5;
    constexpr double seconds_alone = 5;
    plan.longest_solution = simulate ? seconds_beside_simulation : seconds_alone;
  }
  return plan;
}

void add_own_model(Plan& plan, Model model, const Origin& origin) {
  const auto alike = [&](const Model& other) { return same_name(other.name, model.name); };
  if (model.name.empty() || same_name(model.name, simulation_source) ||
      std::ranges::any_of(all_models(), alike) || std::ranges::any_of(plan.models, alike)) {
    throw InputError(origin, fmt::format("a model cannot be named \"{}\", which is {}", model.name,
                                         model.name.empty() ? "empty" : "taken"));
  }
  if (boost::locale::conv::utf_to_utf<char>(model.name) != model.name) {
    throw InputError(origin, fmt::format("the model's name {:?} is not UTF-8", model.name));
  }
  plan.models.push_back(std::move(model));
}

Footprint footprint_of(const Study& study, const Plan& plan) {
  constexpr double bytes_of_program = 20e6;
  double kept = bytes_of_program;
  double largest = 1;
  for (const Point& point : study.points) {
    kept += memory_to_keep(point.scenario);
    largest =
        std::max(largest, plan.simulate ? memory_to_simulate(point.scenario, plan.engine) : 0);
  }
  const auto wanted = static_cast<double>(std::min(plan.threads, study.points.size()));
  const double workers =
      std::max(1.0, std::min(wanted, std::floor((plan.memory - kept) / largest)));
  return {kept + workers * largest, static_cast<std::size_t>(workers)};
}

void check_plan(const Study& study, const Plan& plan) {
  const std::size_t simulated = plan.simulate ? study.points.size() : 0;
  for (std::size_t index = 0; index < simulated; ++index) {
    if (const auto obstacle = engine_obstacle(study.points[index].scenario, plan.engine)) {
      throw InputError({describe_point(study, index)}, *obstacle);
    }
  }
  check_memory(footprint_of(study, plan).bytes, plan.memory);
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
