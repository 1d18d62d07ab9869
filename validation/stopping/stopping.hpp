// When a run may stop. The main measures are throughput and, unless saturated, delay
// and any execution time.
#pragma once

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// The widest relative half-width of the main measures, and a fifth of an observed path's. Infinite
/// if one has no interval.
double observed_precision(const Outcome& outcome);

/// The precision that a run of this length should reach, with a margin, judging by how each
/// replication varies from one of its `segments` to the next.
///
/// Stopping on observed_precision() alone would favour runs whose replications agree by chance, and
/// their intervals would miss too often. The variation within replications is independent of that
/// between them, so waiting for it selects nothing.
double expected_precision(const Outcome& outcome, const std::vector<Segment>& segments,
                          double confidence);

/// How many times as long a run must go on that has first reached `precision`.
///
/// A queue's delay is skewed: a run that has had no long excursion yet is both too low and too
/// calm, and so stops early. At a coarse precision that spoils the coverage, and a longer run whose
/// end no longer depends on its values restores it.
double extension_after(double precision);

}  // namespace crosspoint
