// When a run of automatic length may stop. The main measures are throughput and, unless saturated,
// delay and any execution time.
#pragma once

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

class StoppingRule {
 public:
  /// Keeps references to both.
  StoppingRule(const Scenario& scenario, const ObservedRun& run)
      : scenario_(&scenario), run_(&run) {}

  /// The widest relative half-width of the main measures, and a fifth of an observed path's.
  /// Infinite if one has no interval.
  static double observed_precision(const Outcome& outcome);

  /// The precision that a run of this length should reach, with a margin, judging by how each
  /// replication varies from one segment of the run to the next.
  ///
  /// Stopping on observed_precision() alone would favour runs whose replications agree by chance,
  /// and their intervals would miss too often. The variation within replications is independent of
  /// that between them, so waiting for it selects nothing.
  double expected_precision(const Outcome& outcome) const;

  /// Whether the replications differ far more than each varies over time, long after they settled.
  bool stays_apart(const Outcome& settled);

  /// Whether an outcome that is precise enough ends the run. One that contradicts a law does so
  /// only when a much longer run has not helped, and is then marked as imprecise.
  bool accepts(Outcome& outcome, bool may_go_on);

 private:
  const Scenario* scenario_;
  const ObservedRun* run_;
  std::optional<double> first_precision_;  ///< Of the first outcome that was precise enough.
  double earliest_end_ = 0;
  std::uint64_t first_settled_ = UINT64_MAX;
  std::uint64_t first_contradiction_ = UINT64_MAX;
};

/// Why a run that has covered its time scales does not stop at this outcome. It completes "it goes
/// on because ...".
std::string reason_to_go_on(const Scenario& scenario, const Outcome& outcome, bool settled);

}  // namespace crosspoint
