#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "campaign/results/saturation.hpp"
#include "campaign/store/versions.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

using Sentences = std::vector<std::string>;

std::string quoted_value(const PointResult& point, const std::string& measure, bool with_unit) {
  const std::string source = leading_source(point, measure);
  const std::string unit = unit_of(measure, point.clocked ? 1 : 0, point.clocked ? 0 : 1);
  const Unserved unserved = unserved_at(point, source);
  return fmt::format(
      "{}{}{}{}", short_text(*leading_reading(point, measure), source),
      unit == "ratio" || !with_unit ? "" : " " + unit,
      source == simulation_source || !with_unit ? "" : " (by " + source + ")",
      is_of_completed_requests(measure) && unserved.any() ? " with " + unserved.label() : "");
}

bool speaks_for_all(const PointResult& point, const std::string& measure) {
  return !is_of_completed_requests(measure) ||
         !unserved_at(point, leading_source(point, measure)).any();
}

/// The load at which a curve saturates, where its throughput tells that.
std::optional<double> saturation_load(const Results& results, const Curves& curves,
                                      std::size_t curve) {
  const auto found = saturation_of(results, curves, curve);
  return found && found->load() < found->first_saturated ? std::optional(found->load())
                                                         : std::nullopt;
}

/// Completes "it saturates", and begins with a space unless it is empty. Absent for a curve without
/// a saturated point.
std::optional<std::string> where_saturated(const Results& results, const Curves& curves,
                                           std::size_t curve) {
  if (const auto load = saturation_load(results, curves, curve)) {
    return fmt::format(" at about load {:.2g}", *load);
  }
  if (const auto found = saturation_of(results, curves, curve); found && found->last_steady) {
    return fmt::format(" between load {} and {}", *found->last_steady, found->first_saturated);
  }
  const auto& points = curves.points[curve];
  const auto saturated = std::ranges::count_if(
      points, [&](std::size_t point) { return is_saturated(results.points[point]); });
  if (saturated == 0) {
    return std::nullopt;
  }
  return points.size() == 1 ? "" : fmt::format(" at {} of {} points", saturated, points.size());
}

/// The point at which a curve does best in a measure.
std::optional<std::size_t> best_point(const Results& results, const std::vector<std::size_t>& curve,
                                      const std::string& measure) {
  std::optional<std::size_t> best;
  double best_score = -HUGE_VAL;
  for (const std::size_t point : curve) {
    const auto reading = leading_reading(results.points[point], measure);
    const bool is_candidate = reading && reading->value &&
                              (curve.size() == 1 || speaks_for_all(results.points[point], measure));
    if (is_candidate && preference(measure) * *reading->value > best_score) {
      best = point;
      best_score = preference(measure) * *reading->value;
    }
  }
  return best;
}

/// How well one curve does: each measure of a single point, or else its best in the first measure.
std::optional<std::string> performance_of(const Results& results, const Curves& curves,
                                          std::size_t curve,
                                          const std::vector<std::string>& measures) {
  const bool is_single = curves.points[curve].size() == 1;
  std::vector<std::string> clauses;
  for (const std::string& measure : measures) {
    const auto best = best_point(results, curves.points[curve], measure);
    if (best && (is_single || clauses.empty())) {
      const std::string value = quoted_value(results.points[*best], measure, true);
      clauses.push_back(is_single ? fmt::format("the {} is {}", measure_in_words(measure), value)
                                  : fmt::format("the {} is {}, at {}", superlative(measure), value,
                                                curves.place(curves.x[*best])));
    }
  }
  const std::string& name = curves.names[curve];
  const auto saturation = where_saturated(results, curves, curve);
  if (clauses.empty() && !saturation) {
    return std::nullopt;
  }
  const std::string joint = clauses.empty() ? "the system saturates" : "; it saturates";
  return capitalised(fmt::format("{}{}{}.", name.empty() ? "" : "for " + name + ", ",
                                 enumeration(clauses), saturation ? joint + *saturation : ""));
}

Sentences performance(const Results& results, const Curves& curves) {
  const std::vector<std::string> measures = compared_measures(results);
  Sentences sentences;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    if (const auto sentence = performance_of(results, curves, curve, measures)) {
      sentences.push_back(*sentence);
    }
  }
  return abridged(std::move(sentences), 6, "the charts show every curve");
}

/// Where each of several curves saturates, if any does.
std::optional<std::string> who_saturates(const Results& results, const Curves& curves) {
  std::vector<std::size_t> all(curves.names.size());
  std::iota(all.begin(), all.end(), 0);
  const auto where = [&](std::size_t curve) { return where_saturated(results, curves, curve); };
  const auto load = [&](std::size_t curve) { return saturation_load(results, curves, curve); };
  std::erase_if(all, std::not_fn(where));
  if (all.empty()) {
    return std::nullopt;
  }
  std::ranges::stable_sort(all, {}, load);
  const std::string by =
      std::ranges::any_of(results.points, &PointResult::simulated) ? "" : "by the models, ";
  if (load(all.front())) {
    return capitalised(fmt::format("{}saturation sets in at about load {}.", by,
                                   enumeration(mapped(all, [&](std::size_t curve) {
                                     return fmt::format("{:.2g} for {}", *load(curve),
                                                        curves.names[curve]);
                                   }))));
  }
  const auto clauses = mapped(grouped(all, where), [&](const std::vector<std::size_t>& alike) {
    const auto names = mapped(alike, [&](std::size_t curve) { return curves.names[curve]; });
    return (*where(alike.front()) + " for " + enumeration(names)).substr(1);
  });
  return capitalised(fmt::format("{}there is saturation {}.", by, semicolon_list(clauses)));
}

/// How well each of several curves does in the first measure: at its best along the load, and at
/// the end of any other axis.
std::optional<std::string> best_of_each(const Results& results, const Curves& curves) {
  const std::string measure = compared_measures(results).front();
  std::vector<std::size_t> points;
  for (const auto& curve : curves.points) {
    if (const auto best = best_point(
            results, curves.is_along_load() ? curve : std::vector{curve.back()}, measure)) {
      points.push_back(*best);
    }
  }
  std::ranges::stable_sort(points, std::greater{}, [&](std::size_t point) {
    return preference(measure) * *leading_reading(results.points[point], measure)->value;
  });
  const auto clauses = mapped(points, [&](std::size_t point) {
    return fmt::format("{} for {}", quoted_value(results.points[point], measure, false),
                       curves.names[curves.curve_of[point]]);
  });
  if (clauses.empty()) {
    return std::nullopt;
  }
  constexpr std::size_t most_named = 5;
  const std::string where =
      curves.axis.empty() ? "" : " at " + curves.place(curves.x[points.front()]);
  return fmt::format(
      "The {}{} {}.",
      curves.is_along_load() ? superlative(measure) : measure_in_words(measure) + where,
      results.points[points.front()].simulated() ? "" : " that the models predict",
      clauses.size() > most_named
          ? fmt::format("ranges from {} to {}", clauses.front(), clauses.back())
          : "is " + enumeration(clauses));
}

}  // namespace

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

Sentences answer(const Results& results, const Comparer& comparer) {
  const Curves& curves = comparer.curves();
  Sentences sentences;
  std::optional<std::string> level = performance_of(results, curves, 0, compared_measures(results));
  if (curves.names.size() > 1) {
    level = who_saturates(results, curves);
    level = level ? level : best_of_each(results, curves);
  }
  for (const auto& sentence : {who_wins(results, comparer), level}) {
    if (sentence) {
      sentences.push_back(*sentence);
    }
  }
  return sentences;
}

std::vector<Findings> findings(const Results& results, const Comparer& comparer) {
  std::vector<Findings> all{{"Performance", performance(results, comparer.curves())},
                            {"Bottleneck", bottleneck_sentences(results, comparer.curves())},
                            {"Which is better", ranking_sentences(results, comparer)}};
  std::erase_if(all, [](const Findings& section) { return section.sentences.empty(); });
  return all;
}

}  // namespace crosspoint
