#include "campaign/results/saturation.hpp"

#include <algorithm>

#include "campaign/results/reading.hpp"

namespace crosspoint {
namespace {

std::optional<double> throughput_at(const PointResult& point) {
  const auto throughput = leading_reading(point, "throughput");
  return throughput ? throughput->value : std::nullopt;
}

/// A saturated system carries its saturation load only if all requests are slowed alike. Where some
/// pass an overloaded component by, the throughput goes on rising. So it must be seen to stay flat;
/// or else no component may be overloaded, and the two loads must be close enough to limit the
/// harm.
bool carries_its_saturation_load(const Saturation& found,
                                 const std::vector<const PointResult*>& saturated) {
  constexpr double flat = 0.02;
  constexpr double close = 0.8;
  constexpr double overloaded = 0.99;
  const auto first = throughput_at(*saturated.front());
  if (!first || !found.last_steady || *first < *found.last_steady ||
      *first >= found.first_saturated) {
    return false;
  }
  if (saturated.size() > 1) {
    return std::abs(throughput_at(*saturated.back()).value_or(0) / *first - 1) < flat;
  }
  return *found.last_steady >= close * found.first_saturated &&
         std::ranges::none_of(saturated.front()->rows, [](const Row& row) {
           return names_a_limit(row.measure) && row.value.value_or(0) >= overloaded;
         });
}

}  // namespace

bool is_saturated(const PointResult& point) {
  const auto throughput = leading_reading(point, "throughput");
  return throughput && throughput->saturated();
}

std::optional<Saturation> saturation_of(const Results& results, const Curves& curves,
                                        std::size_t curve) {
  Saturation found;
  std::vector<const PointResult*> saturated;
  for (const std::size_t index : curves.points[curve]) {
    const PointResult& point = results.points[index];
    if (is_saturated(point)) {
      found.first_saturated = saturated.empty() ? curves.x[index] : found.first_saturated;
      saturated.push_back(&point);
    } else if (const auto delay = leading_reading(point, "delay"); delay && delay->value) {
      saturated.clear();
      found.last_steady = curves.x[index];
    }
  }
  if (saturated.empty() || !curves.is_along_load()) {
    return std::nullopt;
  }
  if (carries_its_saturation_load(found, saturated)) {
    found.estimate = throughput_at(*saturated.front());
  }
  return found;
}

}  // namespace crosspoint
