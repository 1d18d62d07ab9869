// One number out of a point's results, and the difference between two.
#pragma once

#include <cmath>

#include "campaign/results/results.hpp"

namespace crosspoint {

struct Reading {
  std::string status;
  std::optional<double> value;  ///< Absent where the status says why.
  double half_width = 0;        ///< 0 for a model; infinite for a single replication.
  std::vector<double> samples;
  bool in_doubt = false;  ///< Whether a warning says that the interval may be wrong.

  bool saturated() const { return status == "saturated"; }
};

/// "0.666 ± 0.001", with the digits that the interval leaves; or the status, without a value.
std::string to_string(const Reading& reading);

/// "< 2.1e-05", for a simulated value whose interval reaches down to 0. Empty for any other.
std::optional<std::string> as_upper_bound(std::optional<double> value,
                                          std::optional<double> half_width);

/// Empty if the source does not give the measure. Besides those stored, this knows `power`. A
/// source that does not count `loss_probability` gives it as what acceptance leaves.
std::optional<Reading> read_measure(const PointResult& point, const std::string& measure,
                                    std::string_view source);

struct Difference {
  double value = 0;
  double half_width = 0;

  bool significant() const { return std::abs(value) > half_width; }
};

/// `first` less `second`, which must have values. Replications of the same number saw the same
/// traffic, so they are paired, and what they have in common drops out of the interval.
Difference paired_difference(const Reading& first, const Reading& second, double confidence);

}  // namespace crosspoint
