#include "campaign/results/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "support/lists.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

int preference(const std::string& measure) {
  const Better better = better_of(measure);
  if (better == Better::neither) {
    return 0;
  }
  return better == Better::higher ? 1 : -1;
}

namespace {

std::vector<std::string> comparable_among(const Results& results,
                                          const std::vector<std::string>& wanted) {
  std::vector<std::string> measures = matching_measures(results, wanted);
  std::erase_if(measures, [](const std::string& measure) { return preference(measure) == 0; });
  return measures.empty() ? std::vector<std::string>{"throughput", "delay"} : measures;
}

}  // namespace

std::vector<std::string> compared_measures(const Results& results) {
  return comparable_among(results, results.measures);
}

std::vector<std::string> deciding_measures(const Results& results) {
  return comparable_among(results,
                          results.measures.empty() ? usual_measures(results) : results.measures);
}

double least_difference(const PointResult& point) {
  constexpr double usual = 0.01;
  return std::min(usual, point.stopping.precision);
}

Comparer::Comparer(const Results& results, Audience audience)
    : results_(&results), audience_(audience), curves_(results, audience) {
  std::vector<std::size_t> simulated;
  for (std::size_t point = 0; point < results.points.size(); ++point) {
    if (results.points[point].simulated()) {
      simulated.push_back(point);
    }
  }
  groups_ = grouped(simulated, [&](std::size_t point) {
    return std::pair(results.points[point].workload, curves_.has_places() ? curves_.x[point] : 0);
  });
  std::erase_if(groups_, [](const auto& group) { return group.size() < 2; });
}

std::optional<Reading> Comparer::reading(std::size_t point, const std::string& measure) const {
  auto found = read_measure(results_->points[point], measure, simulation_source);
  return found && (found->value || found->saturated()) ? found : std::nullopt;
}

bool Comparer::carries_its_load(std::size_t point) const {
  const auto acceptance = reading(point, "acceptance");
  const bool stalls = reading(point, "processor_utilization").has_value();
  return acceptance && acceptance->value && !acceptance->saturated() && !stalls &&
         !unserved_at(results_->points[point], simulation_source).any();
}

bool Comparer::is_rankable(std::size_t point, const std::string& measure) const {
  const PointResult& result = results_->points[point];
  return !cast_doubt(result.warnings) &&
         !(is_of_completed_requests(measure) && unserved_at(result, simulation_source).any());
}

std::vector<std::size_t> Comparer::ranked(std::vector<std::size_t> group,
                                          const std::string& measure) const {
  std::map<std::size_t, std::pair<bool, double>> badness;
  for (const std::size_t point : group) {
    if (const auto found = reading(point, measure)) {
      badness[point] = {!is_rankable(point, measure),
                        found->value ? -preference(measure) * *found->value : HUGE_VAL};
    }
  }
  std::erase_if(group, [&](std::size_t point) { return !badness.contains(point); });
  std::ranges::stable_sort(group, {}, [&](std::size_t point) { return badness.at(point); });
  return group;
}

std::optional<Contrast> Comparer::contrast(std::size_t first, std::size_t second,
                                           const std::string& measure) const {
  const auto one = reading(first, measure);
  const auto other = reading(second, measure);
  if (!one || !other || (!one->value && !other->value)) {
    return std::nullopt;
  }
  Contrast result = at_face_value(first, second, measure);
  // A point that serves all requests can win against one that does not, but never the reverse. So
  // the point to examine is the winner, or in a tie any that is unrankable.
  const std::size_t suspect = result.better.value_or(is_rankable(first, measure) ? second : first);
  if (one->in_doubt || other->in_doubt) {
    result.remark = "not ranked: a warning puts a result in doubt";
    result.better.reset();
  } else if (!is_rankable(suspect, measure)) {
    result.remark = fmt::format("not ranked: the {} {}", suspect == first ? "first" : "second",
                                unserved_at(results_->points[suspect], simulation_source).clause());
    result.better.reset();
  }
  return result;
}

Contrast Comparer::at_face_value(std::size_t first, std::size_t second,
                                 const std::string& measure) const {
  const auto one = reading(first, measure);
  const auto other = reading(second, measure);
  Contrast result{first, second, measure};
  if (!one->value || !other->value) {
    result.better = one->value ? first : second;
    result.remark = "the other saturates";
    return result;
  }
  const Difference gap = result.difference.emplace(
      paired_difference(*one, *other, results_->points[first].confidence));
  if (*other->value > 0) {
    result.relative = {gap.value / *other->value, gap.half_width / *other->value};
  }
  const bool is_flow = measure == "throughput" || measure == "acceptance" || measure == "bandwidth";
  if (is_flow && carries_its_load(first) && carries_its_load(second)) {
    result.remark = "both carry the whole load";
  } else if (gap.significant() && audience_ == Audience::people && result.relative &&
             std::abs(result.relative->value) < least_difference(results_->points[first])) {
    result.is_negligible = true;
  } else if (gap.significant()) {
    result.better = gap.value * preference(measure) > 0 ? first : second;
  }
  return result;
}

std::vector<Contrast> Comparer::contrasts(const std::string& measure) const {
  constexpr std::size_t largest_small_group = 8;
  std::vector<Contrast> all;
  for (const auto& group : groups_) {
    const std::vector<std::size_t> order = ranked(group, measure);
    const std::size_t leaders = order.size() <= largest_small_group ? order.size() : 1;
    for (std::size_t first = 0; first < leaders; ++first) {
      for (std::size_t second = first + 1; second < order.size(); ++second) {
        if (auto found = contrast(order[first], order[second], measure)) {
          all.push_back(std::move(*found));
        }
      }
    }
  }
  return all;
}

std::vector<Contrast> Comparer::along(std::size_t first_curve, std::size_t second_curve,
                                      const std::string& measure) const {
  std::vector<Contrast> all;
  const auto& firsts = curves_.points[first_curve];
  const auto& seconds = curves_.points[second_curve];
  for (std::size_t place = 0; place < std::min(firsts.size(), seconds.size()); ++place) {
    const bool alike =
        results_->points[firsts[place]].workload == results_->points[seconds[place]].workload;
    if (auto found = alike ? contrast(firsts[place], seconds[place], measure) : std::nullopt) {
      all.push_back(std::move(*found));
    }
  }
  return all;
}

/// `stretch` begins with one curve surely better, and ends with the other.
Crossing Comparer::crossing(std::span<const Contrast> stretch) const {
  const auto x = [this](const Contrast& contrast) { return curves_.x[contrast.first]; };
  Crossing found{curves_.curve_of[*stretch.front().better],
                 curves_.curve_of[*stretch.back().better], stretch.front().measure,
                 x(stretch.front()), x(stretch.back())};
  for (std::size_t place = 1; place < stretch.size() && !found.estimate; ++place) {
    const auto& before = stretch[place - 1].difference;
    const auto& after = stretch[place].difference;
    if (before && after && (before->value < 0) != (after->value < 0)) {
      found.estimate = std::lerp(x(stretch[place - 1]), x(stretch[place]),
                                 before->value / (before->value - after->value));
    }
  }
  return found;
}

std::vector<Crossing> Comparer::crossings(const std::string& measure) const {
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (const Contrast& each : contrasts(measure)) {
    if (curves_.curve_of[each.first] != curves_.curve_of[each.second]) {
      pairs.insert(std::minmax(curves_.curve_of[each.first], curves_.curve_of[each.second]));
    }
  }
  std::vector<Crossing> all;
  for (const auto& [first, second] : pairs) {
    const std::vector<Contrast> line = along(first, second, measure);
    const auto first_wins = [](const Contrast& each) { return each.better == each.first; };
    auto last_decided = line.end();
    for (auto next = line.begin(); next != line.end(); ++next) {
      if (next->better && last_decided != line.end() &&
          first_wins(*next) != first_wins(*last_decided)) {
        all.push_back(crossing({last_decided, next + 1}));
      }
      last_decided = next->better ? next : last_decided;
    }
  }
  return all;
}

std::vector<std::string> measures_to_compare(const Results& results,
                                             const std::vector<std::string>& asked,
                                             const Origin& origin) {
  if (Comparer(results).groups().empty()) {
    throw InputError(origin,
                     "there is nothing to compare: no two simulated points have the same workload");
  }
  if (asked == std::vector<std::string>{"all"}) {
    return comparable_among(results, distinct(results, &Row::measure));
  }
  const Origin option{origin.source.empty() ? "" : "--measures"};
  for (const std::string& measure : asked) {
    check_measure_name(measure, option);
    if (preference(measure) == 0) {
      throw InputError(option, measure + " is neither better high nor better low");
    }
    if (matching_measures(results, {measure}).empty()) {
      throw InputError(option, measure + " is not in the file");
    }
  }
  return comparable_among(results, asked.empty() ? results.measures : asked);
}

}  // namespace crosspoint
