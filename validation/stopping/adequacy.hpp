// Whether a run has gone on for long enough to believe its intervals, however narrow they are.
#pragma once

#include "sim/ticks.hpp"
#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// "512 cycles", or for an asynchronous system "a time of 3.2".
std::string as_span(const Scenario& scenario, double ticks);

class Adequacy {
 public:
  /// Keeps references to all three.
  Adequacy(const Scenario& scenario, const TimeScales& scales, const ObservedRun& run)
      : scenario_(&scenario), scales_(&scales), run_(&run) {}

  /// The longest time scale that is known so far.
  TimeScale longest_scale() const;

  /// What the run has not yet covered: a time scale, or a rare outcome.
  std::optional<std::string> shortfall(const Outcome& outcome) const;

  /// Whether the replications follow one periodic schedule closely enough to spoil an interval.
  bool in_lockstep(const Outcome& outcome) const;

  /// What a run that is in lockstep has not yet covered. Its staggered marks must each reach over
  /// many periods, to fall evenly on one.
  std::optional<std::string> shortfall_in_lockstep() const;

 private:
  std::string lack(const TimeScale& scale, double multiple, std::string_view of_what) const;
  bool agrees_only_across_replications(const Outcome& outcome) const;

  const Scenario* scenario_;
  const TimeScales* scales_;
  const ObservedRun* run_;
};

}  // namespace crosspoint
