#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/text/tables.hpp"
#include "report/text/text_grid.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

std::vector<std::string> models_of(const Scenario& scenario, const Plan& plan) {
  std::vector<std::string> names;
  for (const Model& model : plan.models) {
    if (model.fit(scenario).usable()) {
      names.push_back(model.name);
    }
  }
  return names;
}

double memory_of(const Scenario& scenario, const Plan& plan) {
  return memory_to_keep(scenario) + (plan.simulate ? memory_to_simulate(scenario, plan.engine) : 0);
}

std::string engine_of(const Scenario& scenario, const Plan& plan) {
  return plan.simulate ? name_of(plan.engine, scenario) : "none";
}

/// The value of every key that applies to the scenario, defaults included.
std::vector<std::string> settings_of(const Scenario& scenario) {
  std::vector<std::string> settings;
  for (const Key& key : all_keys()) {
    if (key.applies.holds(scenario)) {
      settings.push_back(describe(key, scenario));
    }
  }
  return settings;
}

/// Keeps those of `settings` that are `among` the others, or those that are not.
void keep(std::vector<std::string>& settings, bool among, const std::vector<std::string>& others) {
  std::erase_if(settings, [&](const std::string& each) {
    return (std::ranges::count(others, each) > 0) != among;
  });
}

void write_settings(std::ostream& out, const std::vector<std::string>& settings) {
  for (const std::string& setting : settings) {
    write_wrapped(out, setting, 2);
  }
}

}  // namespace

Table preview_table(const Study& study, const Plan& plan) {
  Table table{study.points.size(), point_columns(study, std::identity{})};
  const auto add = [&](const char* name, const auto& cell_of) {
    table.columns.push_back(column_of(name, study.points, cell_of));
  };
  add("engine", [&](const Point& point) { return engine_of(point.scenario, plan); });
  add("models", [&](const Point& point) {
    return fmt::to_string(fmt::join(models_of(point.scenario, plan), " "));
  });
  add("memory_bytes", [&](const Point& point) {
    return std::int64_t{std::llround(memory_of(point.scenario, plan))};
  });
  add("settings", [](const Point& point) {
    return fmt::to_string(fmt::join(settings_of(point.scenario), "; "));
  });
  return table;
}

void write_preview(std::ostream& out, const Study& study, const Plan& plan) {
  std::vector<std::string> shared = settings_of(study.points.front().scenario);
  for (const Point& point : study.points) {
    keep(shared, true, settings_of(point.scenario));
  }
  out << "every point\n";
  write_settings(out, shared);
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    const auto& [coordinates, scenario] = study.points[index];
    std::vector<std::string> own = settings_of(scenario);
    keep(own, false, shared);
    const std::vector<std::string> models = models_of(scenario, plan);
    out << fmt::format("\npoint {}{}{}\n", index, coordinates.case_name.empty() ? "" : ", ",
                       coordinates.case_name);
    write_settings(out, own);
    write_wrapped(out,
                  fmt::format("engine: {}; memory: {}; models: {}", engine_of(scenario, plan),
                              as_size(memory_of(scenario, plan)),
                              models.empty() ? "none" : fmt::to_string(fmt::join(models, ", "))),
                  2);
  }
  const auto [bytes, workers] = footprint_of(study, plan);
  out << fmt::format("\n{}, {} at a time, in about {} of the {} of memory here.\n",
                     counted(study.points.size(), "point"), workers, as_size(bytes),
                     as_size(plan.memory));
}

}  // namespace crosspoint
