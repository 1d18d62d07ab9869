#include <fmt/format.h>

#include <algorithm>

#include "campaign/point.hpp"
#include "models/advice/advice.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "support/system/parallel.hpp"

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

struct Remark {
  std::string model;
  std::string text;  ///< Completes "it ...".

  auto operator<=>(const Remark&) const = default;
};

struct PointAdvice {
  std::optional<Remark> choice;
  std::string trust;  ///< In that choice, if it is approximate.
  std::vector<Remark> warnings;
};

PointAdvice advise_on(const Scenario& scenario, const Plan& plan, const PointResult& point) {
  PointAdvice advice;
  for (const Model& model : plan.models) {
    const auto row = std::ranges::find(point.rows, model.name, &Row::source);
    if (row != point.rows.end() && row->has_status(Prediction::Status::too_costly)) {
      advice.warnings.push_back(
          {model.name, "would take long; --models " + model.name + " solves it all the same"});
    }
  }
  const std::vector<const Model*> answering = answering_models(plan, point);
  if (answering.empty()) {
    return advice;
  }
  const Adviser adviser(scenario);
  const Model* best = adviser.recommend(answering);
  const Fit fit = best->fit(scenario);
  const bool is_exact = fit.degree == Fit::Degree::exact;
  advice.choice = {best->name, is_exact ? "is exact" : fit.reason};
  advice.trust = is_exact ? "" : adviser.trust_in(*best);
  for (const Model* model : answering) {
    if (const auto weakness = adviser.weakness_of(*model)) {
      advice.warnings.push_back({model->name, *weakness});
    }
  }
  return advice;
}

/// How far to trust one model at `chosen` points, in a sentence for each kind of system.
std::string trust_at(const std::vector<std::size_t>& chosen,
                     const std::vector<PointAdvice>& points) {
  std::vector<std::string> kinds;
  std::map<std::string, std::vector<std::size_t>> by_kind;
  for (const std::size_t index : chosen) {
    add_unique(kinds, points[index].trust);
    by_kind[points[index].trust].push_back(index);
  }
  std::string sentences;
  for (const std::string& trust : kinds) {
    const std::string where = at_points(by_kind[trust], chosen.size());
    sentences +=
        trust.empty()
            ? ""
            : fmt::format(" {} {}.", where.empty() ? "It" : "A" + where.substr(2) + " it", trust);
  }
  return sentences;
}

}  // namespace

Advice::Advice(const Study& study, const Plan& plan, const Results& results) {
  std::vector<PointAdvice> points(study.points.size());
  parallel_for(points.size(), plan.threads, [&](std::size_t index) {
    points[index] = advise_on(study.points[index].scenario, plan, results.points[index]);
  });
  std::map<Remark, std::vector<std::size_t>> chosen;
  std::map<Remark, std::vector<std::size_t>> poor;
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (points[index].choice) {
      chosen[*points[index].choice].push_back(index);
    }
    for (const Remark& remark : points[index].warnings) {
      poor[remark].push_back(index);
    }
  }
  for (const auto& [remark, where] : chosen) {
    recommendations.push_back(fmt::format("Recommended{}: {}, which {}.{}",
                                          at_points(where, points.size()), remark.model,
                                          remark.text, trust_at(where, points)));
  }
  for (const auto& [remark, where] : poor) {
    warnings.push_back(
        fmt::format("{}{}: it {}", remark.model, at_points(where, points.size()), remark.text));
  }
}

}  // namespace crosspoint
