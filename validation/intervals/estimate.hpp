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

/// The upper end of the two-sided interval for the mean of a Poisson count (Garwood 1936).
double poisson_limit(double count, double confidence);

/// The level at which a check calls a result contradicted. A campaign makes thousands of checks,
/// and none should raise a false alarm.
inline constexpr double beyond_doubt = 0.9999;

/// `samples` must not be empty.
Estimate estimate(std::span<const double> samples, double confidence);

}  // namespace crosspoint
