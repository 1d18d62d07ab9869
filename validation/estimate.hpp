#pragma once

#include <optional>
#include <span>

namespace crosspoint {

/// A mean over independent replications, with its Student interval.
struct Estimate {
  double value = 0;
  std::optional<double> half_width;  ///< Absent for a single replication.
};

/// `samples` must not be empty.
Estimate estimate(std::span<const double> samples, double confidence);

}  // namespace crosspoint
