#include <fmt/format.h>

#include <algorithm>

#include "campaign/store/versions.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

using Sentences = std::vector<std::string>;

/// The simulation's reading of a measure, or else that of the first model that gives it.
std::optional<Reading> best_reading(const PointResult& point, const std::string& measure) {
  const auto row = std::ranges::find(point.rows, measure, &Row::measure);
  return row == point.rows.end() ? std::nullopt : read_measure(point, measure, row->source);
}

std::string quoted_value(const PointResult& point, const std::string& measure) {
  const Row& row = *std::ranges::find(point.rows, measure, &Row::measure);
  const std::string unit = unit_of(measure, point.clocked ? 1 : 0, point.clocked ? 0 : 1);
  const Unserved unserved = unserved_at(point, row.source);
  return fmt::format(
      "{}{}{}{}", to_string(*best_reading(point, measure)), unit == "ratio" ? "" : " " + unit,
      row.source == simulation_source ? "" : " (by " + row.source + ")",
      is_of_completed_requests(measure) && unserved.any() ? " with " + unserved.label() : "");
}

bool speaks_for_all(const PointResult& point, const std::string& measure) {
  return !is_of_completed_requests(measure) || !unserved_at(point, point.rows.front().source).any();
}

std::string saturation_clause(const Results& results, const Curves& curves, std::size_t curve) {
  const auto& points = curves.points[curve];
  const auto saturates = [&](std::size_t point) {
    const auto delay = best_reading(results.points[point], "delay");
    return delay && delay->saturated();
  };
  const auto first = std::ranges::find_if(points, saturates);
  if (first == points.end()) {
    return "";
  }
  if (std::ranges::all_of(points, saturates)) {
    return "; it is saturated";
  }
  if (curves.axis == "processors.load" && first != points.begin()) {
    return fmt::format("; it saturates between load {} and {}", curves.x[*(first - 1)],
                       curves.x[*first]);
  }
  return fmt::format("; it is saturated at {} of {} points",
                     std::ranges::count_if(points, saturates), points.size());
}

/// A clause such as "delay is 7.7 cycles". For a curve of several points it gives the best value,
/// and where that is.
std::optional<std::string> level_clause(const Results& results, const Curves& curves,
                                        std::size_t curve, const std::string& measure) {
  std::optional<std::size_t> best;
  double best_score = -HUGE_VAL;
  for (const std::size_t point : curves.points[curve]) {
    const auto reading = best_reading(results.points[point], measure);
    const bool is_candidate =
        reading && reading->value &&
        (curves.points[curve].size() == 1 || speaks_for_all(results.points[point], measure));
    if (is_candidate && preference(measure) * *reading->value > best_score) {
      best = point;
      best_score = preference(measure) * *reading->value;
    }
  }
  if (!best) {
    return std::nullopt;
  }
  const std::string value = quoted_value(results.points[*best], measure);
  if (curves.points[curve].size() == 1) {
    return fmt::format("{} is {}", measure, value);
  }
  return fmt::format("{} value of {} is {}, at {} {}",
                     preference(measure) > 0 ? "highest" : "lowest", measure, value,
                     curves.axis_name, curves.x[*best]);
}

Sentences performance(const Results& results, const Curves& curves) {
  const std::vector<std::string> measures = compared_measures(results);
  Sentences sentences;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    std::vector<std::string> clauses;
    for (const std::string& measure : measures) {
      const auto clause = level_clause(results, curves, curve, measure);
      if (clause && (clauses.empty() || curves.points[curve].size() == 1)) {
        clauses.push_back(*clause);
      }
    }
    if (const std::string& name = curves.names[curve]; !clauses.empty()) {
      sentences.push_back(fmt::format("{} {}{}.", name.empty() ? "The" : "For " + name + ", the",
                                      enumeration(clauses),
                                      saturation_clause(results, curves, curve)));
    }
  }
  return abridged(std::move(sentences), 6, "the charts show every curve");
}

/// A model's verdict at a point over all `measures`: outside if any is, else undecided if any is.
std::optional<Verdict> overall_verdict(const PointResult& point, const std::string& model,
                                       const std::vector<std::string>& measures) {
  for (const Verdict verdict : {Verdict::outside, Verdict::undecided, Verdict::within}) {
    for (const std::string& measure : measures) {
      if (const Row* row = point.find(measure, model);
          row != nullptr && row->has_verdict(verdict)) {
        return verdict;
      }
    }
  }
  return std::nullopt;
}

std::optional<std::string> model_sentence(const Results& results, const std::string& model,
                                          const std::vector<std::string>& measures) {
  std::map<std::optional<Verdict>, std::size_t> points;
  const Row* worst = nullptr;
  std::size_t worst_at = 0;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    for (const std::string& measure : measures) {
      const Row* row = results.points[index].find(measure, model);
      if (row != nullptr && row->error &&
          (worst == nullptr || std::abs(*row->error) > std::abs(*worst->error))) {
        worst = row;
        worst_at = index;
      }
    }
    ++points[overall_verdict(results.points[index], model, measures)];
  }
  const std::size_t judged = results.points.size() - points[std::nullopt];
  if (judged == 0) {
    return std::nullopt;
  }
  const PointResult& point = results.points[worst_at];
  const std::string where = name_point(point.coordinates, results.swept_keys);
  return fmt::format("The model {} is within tolerance at {} of {}{}{}.", model,
                     points[Verdict::within], counted(judged, "point"),
                     points[Verdict::undecided] > 0
                         ? fmt::format(" and undecided at {}", points[Verdict::undecided])
                         : "",
                     worst == nullptr ? ""
                                      : fmt::format("; its largest error is {:+.1f}%, in {}{}",
                                                    100 * *worst->error, worst->measure,
                                                    where.empty() ? "" : " at " + where));
}

Sentences models(const Results& results) {
  const std::vector<std::string> measures = compared_measures(results);
  Sentences sentences;
  for (const std::string& source : distinct(results, &Row::source)) {
    if (const auto sentence = model_sentence(results, source, measures)) {
      sentences.push_back(*sentence);
    }
  }
  return sentences;
}

Sentences caveats(const Results& results) {
  Sentences sentences =
      mapped(version_warnings(results), [](const std::string& warning) { return warning + "."; });
  if (const std::size_t pending = results.count(PointResult::State::pending); pending > 0) {
    sentences.push_back(
        fmt::format("{} of {} points are not done yet.", pending, results.points.size()));
  }
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    for (const std::string& warning : results.points[index].warnings) {
      sentences.push_back(fmt::format("At {}, {}.", describe_point(results, index), warning));
    }
  }
  return abridged(std::move(sentences), 5, "`crosspoint show` logs them all");
}

}  // namespace

std::vector<Findings> findings(const Results& results, const Comparer& comparer) {
  std::vector<Findings> all{{"Performance", performance(results, comparer.curves())},
                            {"Bottleneck", bottleneck_sentences(results, comparer.curves())},
                            {"Which is better", ranking_sentences(results, comparer)},
                            {"Models", models(results)},
                            {"Caveats", caveats(results)}};
  std::erase_if(all, [](const Findings& section) { return section.sentences.empty(); });
  return all;
}

}  // namespace crosspoint
