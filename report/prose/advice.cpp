#include <fmt/format.h>

#include <algorithm>

#include "models/advice.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"

namespace crosspoint {
namespace {

/// A phrase such as " at points 0 to 3 and 7", or nothing if the points are all of the study's.
std::string at_points(const std::vector<std::size_t>& points, std::size_t total) {
  std::vector<std::string> runs;
  for (auto first = points.begin(); first != points.end();) {
    auto last = std::adjacent_find(
        first, points.end(), [](std::size_t one, std::size_t next) { return next != one + 1; });
    last = std::min(last, points.end() - 1);
    runs.push_back(last == first ? std::to_string(*first) : fmt::format("{} to {}", *first, *last));
    first = last + 1;
  }
  return points.size() == total
             ? ""
             : fmt::format(" at point{} {}", points.size() == 1 ? "" : "s", enumeration(runs));
}

}  // namespace

Advice::Advice(const Study& study, const Plan& plan, const Results& results) {
  using enum Prediction::Status;
  // The points by a model's name and by what there is to say of it.
  std::map<std::pair<std::string, std::string>, std::vector<std::size_t>> chosen;
  std::map<std::pair<std::string, std::string>, std::vector<std::size_t>> poor;
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    const Scenario& scenario = study.points[index].scenario;
    const std::vector<Row>& rows = results.points[index].rows;
    std::vector<const Model*> answering;
    for (const Model& model : plan.models) {
      const auto row = std::ranges::find(rows, model.name, &Row::source);
      if (row != rows.end() && row->has_status(too_costly)) {
        poor[{model.name, "would take long; --models " + model.name + " solves it all the same"}]
            .push_back(index);
      } else if (row != rows.end() && (row->has_status(solved) || row->has_status(saturated))) {
        answering.push_back(&model);
        if (const auto weakness = row->value ? known_weakness(model, scenario) : std::nullopt) {
          poor[{model.name, *weakness}].push_back(index);
        }
      }
    }
    if (const Model* best = recommended_model(answering, scenario)) {
      const Fit fit = best->fit(scenario);
      chosen[{best->name, fit.degree == Fit::Degree::exact ? "is exact" : fit.reason}].push_back(
          index);
    }
  }
  for (const auto& [model, points] : chosen) {
    recommendations.push_back(fmt::format("Recommended{}: {}, which {}.",
                                          at_points(points, study.points.size()), model.first,
                                          model.second));
  }
  for (const auto& [model, points] : poor) {
    warnings.push_back(fmt::format("{}{}: it {}", model.first,
                                   at_points(points, study.points.size()), model.second));
  }
}

}  // namespace crosspoint
