#pragma once

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// Whether the leading source of a point, as in leading_reading(), says that it saturates.
bool is_saturated(const PointResult& point);

/// Where a curve along the load saturates for good.
struct Saturation {
  std::optional<double> last_steady;  ///< Absent if the curve is saturated from its first load on.
  double first_saturated = 0;
  /// The throughput at that load, where there is reason to take it for the saturation load.
  std::optional<double> estimate;
};

/// Empty unless the axis is the load and the curve ends in saturated points.
std::optional<Saturation> saturation_of(const Results& results, const Curves& curves,
                                        std::size_t curve);

}  // namespace crosspoint
