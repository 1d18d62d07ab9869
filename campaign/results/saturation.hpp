#pragma once

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// Whether the leading source of a point, as in leading_reading(), says that it saturates.
bool is_saturated(const PointResult& point);

/// Where a curve along the load saturates for good.
struct Saturation {
  std::optional<double> last_steady;  ///< Absent if the curve is saturated from its first load on.
  double first_saturated = 0;
  std::optional<double> throughput;  ///< At that load.

  /// The throughput if that lies between the two loads, as it does wherever all requests are slowed
  /// alike; else the first saturated load.
  double load() const;
};

/// Empty unless the axis is the load and the curve ends in saturated points.
std::optional<Saturation> saturation_of(const Results& results, const Curves& curves,
                                        std::size_t curve);

}  // namespace crosspoint
