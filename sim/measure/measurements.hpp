#pragma once

#include "scenario/measures.hpp"
#include "scenario/scenario.hpp"
#include "sim/measure/counts.hpp"
#include "sim/measure/details.hpp"

namespace crosspoint {

/// All that one replication has recorded up to some cycle.
struct Tally {
  Counts counts;
  DelayHistogram delays;  ///< Of whole requests.
  Details details;

  bool operator==(const Tally&) const = default;
};

/// The delay of one packet in an empty clocked system, less its service; see docs/cycle-rules.md.
double empty_transit(const Scenario& scenario);

/// The measures of the cycles between two tallies. One with nothing to average over is NaN.
Measurements measure(const Scenario& scenario, const Tally& start, const Tally& end);

}  // namespace crosspoint
