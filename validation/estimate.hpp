#pragma once

#include <optional>
#include <span>

namespace crosspoint {

/// A mean over independent replications, with its Student interval.
struct Estimate {
  double value = 0;
  std::optional<double> half_width;  ///< Absent for a single replication.
};

/// The standard errors that a two-sided interval over `samples` values reaches to each side.
double student_factor(std::size_t samples, double confidence);

/// `samples` must not be empty.
Estimate estimate(std::span<const double> samples, double confidence);

}  // namespace crosspoint
