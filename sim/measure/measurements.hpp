#pragma once

#include "scenario/measures.hpp"
#include "scenario/scenario.hpp"
#include "sim/measure/counts.hpp"
#include "sim/measure/details.hpp"

namespace crosspoint {

/// All that one replication has recorded up to some tick.
struct Tally {
  Counts counts;
  DelayHistogram delays;  ///< Of whole requests.
  Details details;

  bool operator==(const Tally&) const = default;
};

/// 99 for `delay_p99`, and empty for a quantity that is no percentile.
std::optional<std::uint64_t> percent_of(Quantity quantity);

/// Whether a percentile is one of the execution time, and not of a delay.
bool is_of_executions(Quantity percentile);

/// The delays between two tallies of which `percentile` is taken.
DelayHistogram delays_between(const Measure& percentile, const Tally& start, const Tally& end);

/// The measures of the stretch between two tallies. A measure with nothing to average over is NaN.
Measurements measure(const Scenario& scenario, const Tally& start, const Tally& end);

}  // namespace crosspoint
