#pragma once

#include <cstdint>
#include <vector>

#include "crosspoint/scenario/measures.hpp"
#include "crosspoint/sim/delay_histogram.hpp"

namespace crosspoint {

/// What a replication has counted for single components and classes, where the scenario asks.
struct Details {
  /// A measure that is the growth of one sum over that of another.
  struct Ratio {
    Measure measure;
    std::uint64_t sum;
    std::uint64_t count;

    bool operator==(const Ratio&) const = default;
  };

  std::vector<Ratio> ratios;
  std::vector<DelayHistogram> class_delays;
  Measurements from_start;  ///< Of the way up from the empty system; NaN until known.

  bool operator==(const Details&) const = default;
};

}  // namespace crosspoint
