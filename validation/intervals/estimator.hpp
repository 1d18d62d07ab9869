#pragma once

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Turns the stretch of a run from one of its marks until now into estimates with intervals.
class Estimator {
 public:
  /// Keeps references to all three.
  Estimator(const Scenario& scenario, const RareOutcomes& rare_outcomes, const ObservedRun& run);

  Outcome measured(Outcome::Status status, std::uint64_t warmup) const;
  /// A saturated outcome, without the measures that grow with the length of the run.
  Outcome overloaded(std::uint64_t warmup) const;
  /// The second half of an overloaded run whose throughput still creeps. Each interval is
  /// widened by twice the change since the quarter before, which covers the rest of a creep as slow
  /// as t^-0.6.
  Outcome drifting(std::uint64_t half) const;

  /// Adds what only the last outcome of a run needs: its caveats, percentiles and profile.
  void complete(Outcome& outcome) const;

 private:
  const Scenario* scenario_;
  const RareOutcomes* rare_outcomes_;
  const ObservedRun* run_;
  double tick_;
  bool random_workload_;
};

}  // namespace crosspoint
