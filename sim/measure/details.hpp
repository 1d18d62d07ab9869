#pragma once

#include <cstdint>
#include <vector>

#include "scenario/measures.hpp"
#include "sim/measure/delay_histogram.hpp"

namespace crosspoint {

/// What a replication has counted beyond the Counts of a clocked engine.
struct Details {
  /// A measure that is the growth of one sum over that of another. Several of one measure add up.
  struct Ratio {
    template <class Sum, class Count>
    Ratio(Measure of, Sum total, Count cases)
        : measure(std::move(of)),
          sum(static_cast<double>(total)),
          count(static_cast<double>(cases)) {}

    Measure measure;
    double sum;
    double count;

    bool operator==(const Ratio&) const = default;
  };

  std::vector<Ratio> ratios;
  std::vector<DelayHistogram> class_delays;
  /// The requests of each processor, if Scenario::can_starve().
  std::vector<double> completed;
  Measurements from_start;  ///< Of the way up from the empty system; NaN until known.

  bool operator==(const Details&) const = default;
};

}  // namespace crosspoint
