// When a run may stop. The main measures are throughput and, unless saturated, delay
// and any execution time.
#pragma once

#include "crosspoint/validation/observed_run.hpp"
#include "crosspoint/validation/outcome.hpp"

namespace crosspoint {

/// Whether the intervals of the main measures are within `precision` of their values, and that of
/// an observed path within five times as much.
bool is_precise(const Outcome& outcome, double precision);

/// Whether a run of this length should reach the precision, with a margin, judging by how each
/// replication varies from one of its `segments` to the next.
///
/// Stopping as soon as is_precise() would favour runs whose replications agree by chance, and their
/// intervals would miss too often. The variation within replications is independent of that between
/// them, so waiting for it selects nothing.
bool is_long_enough(const Outcome& outcome, const std::vector<Segment>& segments,
                    const RunControl& control);

}  // namespace crosspoint
