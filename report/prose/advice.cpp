#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "campaign/point.hpp"
#include "models/advice/advice.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

/// A phrase such as " at load 0.1 to 0.5 for blocking", or nothing if `points` are as many as
/// `total`.
std::string at_points(const std::vector<std::size_t>& points, std::size_t total,
                      const Curves& curves) {
  if (points.size() == total) {
    return "";
  }
  const std::set<std::size_t> named(points.begin(), points.end());
  const auto is_named = [&](std::size_t point) { return named.contains(point); };
  std::vector<std::string> runs;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    const auto& all = curves.points[curve];
    const std::string name = curves.names[curve].empty() ? "" : " for " + curves.names[curve];
    for (auto first = std::ranges::find_if(all, is_named); first != all.end();) {
      const auto end = std::find_if_not(first, all.end(), is_named);
      const std::string values =
          span_text(fmt::to_string(curves.x[*first]), fmt::to_string(curves.x[*(end - 1)]));
      const bool is_whole = first == all.begin() && end == all.end();
      runs.push_back(((is_whole ? "" : " at " + curves.place(values)) + name).substr(1));
      first = std::find_if(end, all.end(), is_named);
    }
  }
  return " " + enumeration(runs);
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
std::vector<std::string> trust_at(const std::vector<std::size_t>& chosen,
                                  const std::vector<PointAdvice>& points, const Curves& curves) {
  std::vector<std::string> sentences;
  for (const auto& alike :
       grouped(chosen, [&](std::size_t index) { return points[index].trust; })) {
    const std::string where = at_points(alike, chosen.size(), curves);
    if (const std::string& trust = points[alike.front()].trust; !trust.empty()) {
      sentences.push_back(capitalised(fmt::format("{} it {}.", where, trust).substr(1)));
    }
  }
  return sentences;
}

}  // namespace

Advice::Advice(const Study& study, const Plan& plan, const Results& results) {
  std::vector<PointAdvice> points(study.points.size());
  parallel_for(points.size(), plan.threads, [&](std::size_t index) {
    points[index] = advise_on(study.points[index].scenario, plan, results.points[index]);
  });
  const Curves curves(results);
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
    recommendations.push_back(fmt::format("Recommended{}: {}, which {}.",
                                          at_points(where, points.size(), curves), remark.model,
                                          remark.text));
    const std::vector<std::string> trust = trust_at(where, points, curves);
    if (trust.size() == 1) {
      recommendations.back() += " " + trust.front();
    } else {
      recommendations.insert(recommendations.end(), trust.begin(), trust.end());
    }
  }
  for (const auto& [remark, where] : poor) {
    warnings.push_back(fmt::format("{}{}: it {}", remark.model,
                                   at_points(where, points.size(), curves), remark.text));
  }
}

}  // namespace crosspoint
