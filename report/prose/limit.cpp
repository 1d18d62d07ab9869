#include "report/prose/limit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/prose/wording.hpp"
#include "scenario/measures.hpp"
#include "validation/bottleneck.hpp"

namespace crosspoint {

Limit::Limit(const PointResult& point) {
  for (const Row& row : point.rows) {
    if (names_a_limit(row.measure) && row.value) {
      const Measure measure = measure_named(row.measure);
      if (measure.quantity == Quantity::bottleneck) {
        name = measure.label;
      } else {
        busiest.push_back({measure.label, *row.value});
      }
      source = row.source;
    }
  }
  // Of components that are as busy, the limit itself goes first, and then a module.
  std::ranges::stable_sort(busiest, std::greater{}, [this](const Busy& each) {
    return std::tuple(each.name == name, std::round(each.share * 1e4),
                      each.name.starts_with("module"), each.name.find("repl") == std::string::npos);
  });
}

std::string Limit::clause(std::optional<double> later_share) const {
  const Busy& first = busiest.front();
  const std::string busy = fmt::format(
      "{} ({} busy{})", first.name,
      span_text(as_busy_share(first.share), as_busy_share(later_share.value_or(first.share))),
      source == simulation_source ? "" : " by " + source);
  return is_component() ? busy : name + ", ahead of " + busy;
}

std::string as_busy_share(double share) {
  return fmt::format("{:.{}f}%", 100 * share, share < 0.0095 ? 2 : 0);
}

bool has_estimated_shares(const PointResult& point) {
  const Limit limit(point);
  if (!limit.is_known() || limit.source != simulation_source) {
    return false;
  }
  const Row* throughput = point.find("throughput", simulation_source);
  // Only processors that can stall have a utilization.
  return (throughput != nullptr && throughput->has_status(Outcome::Status::saturated)) ||
         unserved_at(point, simulation_source).lost > notable_shortfall ||
         point.find("processor_utilization", simulation_source) != nullptr;
}

}  // namespace crosspoint
