#include "report/prose/performance.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/results/comparison.hpp"
#include "campaign/results/saturation.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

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

/// Those of `points` that have a value of the measure, the lowest first.
std::vector<std::size_t> by_value(const Results& results, std::vector<std::size_t> points,
                                  const std::string& measure) {
  const auto value_at = [&](std::size_t point) {
    return leading_reading(results.points[point], measure).value_or(Reading{}).value;
  };
  std::erase_if(points, std::not_fn(value_at));
  std::ranges::stable_sort(points, {}, value_at);
  return points;
}

/// Along the load, the highest value of such a measure is the capacity. Other extremes say little.
bool has_capacity(const Curves& curves, const std::string& measure) {
  return curves.is_along_load() && (measure.ends_with("throughput") || measure == "bandwidth");
}

/// Completes "it saturates", and begins with a space unless it is empty. Absent for a curve without
/// a saturated point.
std::optional<std::string> where_saturated(const Results& results, const Curves& curves,
                                           std::size_t curve) {
  if (const auto found = saturation_of(results, curves, curve)) {
    if (found->estimate) {
      return fmt::format(" at about load {:.2g}", *found->estimate);
    }
    return found->last_steady
               ? fmt::format(" between load {} and {}", *found->last_steady, found->first_saturated)
               : fmt::format(" already at load {}", found->first_saturated);
  }
  std::vector<std::string> places;
  for (const std::size_t point : curves.points[curve]) {
    if (is_saturated(results.points[point])) {
      places.push_back(fmt::to_string(curves.x[point]));
    }
  }
  if (places.empty()) {
    return std::nullopt;
  }
  return curves.axis.empty() ? "" : " at " + curves.place(enumeration(places));
}

/// The values of a single point, or the span of a curve in the first measure that it has.
std::vector<std::string> level_clauses(const Results& results, const Curves& curves,
                                       std::size_t curve,
                                       const std::vector<std::string>& measures) {
  const bool is_single = curves.points[curve].size() == 1;
  std::vector<std::string> clauses;
  for (const std::string& measure : measures) {
    const std::vector<std::size_t> order = by_value(results, curves.points[curve], measure);
    if (order.empty() || (!is_single && !clauses.empty())) {
      continue;
    }
    const auto value_at = [&](std::size_t point, bool with_unit) {
      return quoted_value(results.points[point], measure, with_unit) +
             (is_single ? "" : " at " + curves.place(curves.x[point]));
    };
    if (order.size() == 1 || has_capacity(curves, measure)) {
      clauses.push_back(fmt::format(
          "the {} is {}", order.size() == 1 ? measure_in_words(measure) : superlative(measure),
          value_at(order.back(), true)));
    } else {
      clauses.push_back(fmt::format("the {} ranges from {} to {}", measure_in_words(measure),
                                    value_at(order.front(), false), value_at(order.back(), true)));
    }
  }
  return clauses;
}

std::optional<std::string> who_saturates(const Results& results, const Curves& curves) {
  const auto where = [&](std::size_t curve) { return where_saturated(results, curves, curve); };
  const auto found = [&](std::size_t curve) {
    return saturation_of(results, curves, curve).value_or(Saturation{});
  };
  std::vector<std::size_t> all;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    if (where(curve)) {
      all.push_back(curve);
    }
  }
  if (all.empty()) {
    return std::nullopt;
  }
  std::ranges::stable_sort(all, {}, [&](std::size_t curve) {
    return std::pair(found(curve).first_saturated, found(curve).estimate);
  });
  constexpr std::size_t most_named = 4;
  if (all.size() <= most_named && std::ranges::all_of(all, [&](std::size_t curve) {
        return found(curve).estimate.has_value();
      })) {
    return fmt::format(
        "saturation sets in at about load {}", enumeration(mapped(all, [&](std::size_t curve) {
          return fmt::format("{:.2g} for {}", *found(curve).estimate, curves.names[curve]);
        })));
  }
  const auto clauses = mapped(grouped(all, where), [&](const std::vector<std::size_t>& alike) {
    const auto names = mapped(alike, [&](std::size_t curve) { return curves.names[curve]; });
    return (*where(alike.front()) + " for " + enumeration(names)).substr(1);
  });
  if (clauses.size() > most_named && curves.is_along_load()) {
    return fmt::format("there is saturation in {} of the {} curves: first {}, and last {}",
                       all.size(), curves.names.size(), clauses.front(), clauses.back());
  }
  return fmt::format("there is saturation {}", semicolon_list(clauses));
}

/// Names the curves that carry their highest load, beside others that saturate.
std::string who_does_not(const Results& results, const Curves& curves) {
  constexpr double nearly_all = 0.98;
  std::vector<std::string> names;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    const std::size_t last = curves.points[curve].back();
    const auto carried =
        leading_reading(results.points[last], "throughput").value_or(Reading{}).value;
    if (curves.is_along_load() && carried > nearly_all * curves.x[last] &&
        !where_saturated(results, curves, curve) &&
        leading_reading(results.points[last], "delay").value_or(Reading{}).value) {
      names.push_back(curves.names[curve]);
    }
  }
  return names.empty() ? ""
                       : fmt::format("; up to load {} there is none for {}",
                                     std::ranges::max(curves.x), enumeration(names));
}

/// The first measure of each curve: its capacity if it has one, and else at the end of the axis.
std::optional<std::string> level_of_each(const Results& results, const Curves& curves) {
  const std::string measure = deciding_measures(results).front();
  const bool at_peak = has_capacity(curves, measure);
  std::vector<std::size_t> points =
      mapped(curves.points, [&](const std::vector<std::size_t>& curve) {
        const std::vector<std::size_t> order = by_value(results, curve, measure);
        return at_peak && !order.empty() ? order.back() : curve.back();
      });
  points = by_value(results, points, measure);
  if (points.empty()) {
    return std::nullopt;
  }
  if (preference(measure) > 0) {
    std::ranges::reverse(points);
  }
  const auto clauses = mapped(points, [&](std::size_t point) {
    return fmt::format("{} for {}", quoted_value(results.points[point], measure, false),
                       curves.names[curves.curve_of[point]]);
  });
  constexpr std::size_t most_named = 5;
  const std::string where =
      curves.axis.empty() ? "" : " at " + curves.place(curves.x[points.front()]);
  return fmt::format("the {} {}",
                     at_peak ? superlative(measure) : measure_in_words(measure) + where,
                     clauses.size() > most_named
                         ? fmt::format("ranges from {} to {}", clauses.front(), clauses.back())
                         : "is " + enumeration(clauses));
}

}  // namespace

std::optional<std::string> performance_of(const Results& results, const Curves& curves,
                                          std::size_t curve,
                                          const std::vector<std::string>& measures) {
  const std::vector<std::string> clauses = level_clauses(results, curves, curve, measures);
  const auto saturation = where_saturated(results, curves, curve);
  if (clauses.empty() && !saturation) {
    return std::nullopt;
  }
  const std::string& name = curves.names[curve];
  return capitalised(fmt::format("{}{}{}{}.", name.empty() ? "" : "for " + name + ", ",
                                 enumeration(clauses), saturation && !clauses.empty() ? "; " : "",
                                 saturation ? "the system saturates" + *saturation : ""));
}

std::optional<std::string> performance_of_all(const Results& results, const Curves& curves) {
  std::optional<std::string> sentence = who_saturates(results, curves);
  sentence = sentence ? *sentence + who_does_not(results, curves) : level_of_each(results, curves);
  const bool is_simulated = std::ranges::any_of(results.points, &PointResult::simulated);
  return sentence
             ? std::optional(capitalised((is_simulated ? "" : "by the models, ") + *sentence) + ".")
             : std::nullopt;
}

}  // namespace crosspoint
