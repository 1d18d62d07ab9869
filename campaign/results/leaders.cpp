#include "campaign/results/leaders.hpp"

#include <algorithm>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The leader of a group by the first measure. Where the best tie, the next decides among them.
std::optional<Lead> lead_in(std::vector<std::size_t> group, const Comparer& comparer,
                            const std::vector<std::string>& measures) {
  const std::size_t rivals = group.size();
  std::optional<Lead> lead;
  for (const std::string& measure : measures) {
    std::vector<std::size_t> order = comparer.ranked(group, measure);
    std::erase_if(order, [&](std::size_t point) { return !comparer.is_rankable(point, measure); });
    const auto over_next =
        order.size() > 1 ? comparer.contrast(order[0], order[1], measure) : std::nullopt;
    if (!over_next) {
      continue;
    }
    lead = {*over_next, {order[0]}, rivals, order.size()};
    std::copy_if(order.begin() + 1, order.end(), std::back_inserter(lead->tied),
                 [&](std::size_t other) {
                   const auto contrast = comparer.contrast(order[0], other, measure);
                   return contrast && !contrast->better;
                 });
    std::ranges::sort(lead->tied);
    if (!lead->is_tie()) {
      break;
    }
    group = lead->tied;
  }
  return lead;
}

}  // namespace

std::vector<std::size_t> curves_through(std::vector<std::size_t> points, const Curves& curves) {
  std::ranges::transform(points, points.begin(),
                         [&](std::size_t point) { return curves.curve_of[point]; });
  std::ranges::sort(points);
  return points;
}

std::vector<std::vector<Lead>> leads_along_axis(const Results& results, const Comparer& comparer) {
  const Curves& curves = comparer.curves();
  const std::vector<std::string> measures = deciding_measures(results);
  std::map<std::vector<std::size_t>, std::vector<Lead>> by_curves;
  for (const auto& group : comparer.groups()) {
    if (auto lead = lead_in(group, comparer, measures)) {
      by_curves[curves_through(group, curves)].push_back(std::move(*lead));
    }
  }
  return mapped(by_curves, [&](auto& entry) {
    std::ranges::sort(entry.second, {},
                      [&](const Lead& lead) { return curves.x[lead.over_next.first]; });
    return std::move(entry.second);
  });
}

}  // namespace crosspoint
