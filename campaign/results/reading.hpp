// One number out of a point's results, the difference between two, and what a delay leaves out.
#pragma once

#include <cmath>

#include "campaign/results/results.hpp"

namespace crosspoint {

/// Throughput over delay. Searches know it besides the measures.
inline constexpr std::string_view power_measure = "power";

/// One source's value of one measure at one point, stored or derived from stored ones.
struct Reading {
  std::string status;
  std::optional<double> value;  ///< Absent where the status says why.
  double half_width = 0;        ///< 0 for a model; infinite for a single replication.
  std::vector<double> samples;
  bool in_doubt = false;  ///< Whether a warning says that the interval may be wrong.

  bool saturated() const { return status == to_string(Outcome::Status::saturated); }
};

/// "0.666 ± 0.001", with the digits that the interval leaves; or the status, without a value.
std::string to_string(const Reading& reading);

/// Whether a number is so small that its leading zeros would have to be counted.
inline bool needs_exponent(double value) {
  return value != 0 && std::abs(value) < 1e-3;
}

/// "< 2.1e-05", for a simulated value whose interval reaches down to 0. Empty for any other.
std::optional<std::string> as_upper_bound(std::optional<double> value,
                                          std::optional<double> half_width);

/// The reading of a measure, or nothing if the source does not give it. Besides the stored measures
/// this knows `power`. For a source that does not count losses, `loss_probability` is 1 minus the
/// acceptance.
std::optional<Reading> read_measure(const PointResult& point, const std::string& measure,
                                    std::string_view source);

/// The source to quote for a measure: the simulation, else the recommended model, else the first
/// that gives it. Empty if none does.
std::string leading_source(const PointResult& point, const std::string& measure);
std::optional<Reading> leading_reading(const PointResult& point, const std::string& measure);

/// Which values of a measure are better; `neither` for an unknown name.
Better better_of(const std::string& measure);

struct Difference {
  double value = 0;
  double half_width = 0;

  bool significant() const { return std::abs(value) > half_width; }
};

/// `first` minus `second`, which must both have values. Replications of the same number saw the
/// same traffic, so they are paired, and what they have in common drops out of the interval.
Difference paired_difference(const Reading& first, const Reading& second, double confidence);

/// Whether a measure averages over the completed requests only.
bool is_of_completed_requests(const std::string& measure);

/// What a point leaves undone, where that is more than one request in 10,000. A delay averages the
/// requests that were completed. A system that drops the hard ones, or starves their processors,
/// looks fast for it, and must not win by that.
struct Unserved {
  double lost = 0;     ///< The share of the requests that is lost.
  double starved = 0;  ///< The share of the processors that starves.

  bool any() const { return lost > 0 || starved > 0; }
  /// "loses 13% of its requests and starves 88% of its processors"
  std::string clause() const;
  /// "13% lost, 88% starved"
  std::string label() const;
};

Unserved unserved_at(const PointResult& point, std::string_view source);

}  // namespace crosspoint
