// Whether a run has gone on for long enough to believe its intervals, however narrow they are.
#pragma once

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

class Adequacy {
 public:
  /// Keeps references to all three.
  Adequacy(const Scenario& scenario, const TimeScales& scales, const ObservedRun& run)
      : scenario_(&scenario), scales_(&scales), run_(&run) {}

  /// Whether the queues are seen to grow without end, or the scenario shows that they must.
  bool overloaded() const { return run_->saturated() || scales_->overloaded(); }

  /// Twice the transient that MSER finds, since it tends to cut short, and no less than the time
  /// scales ask for. Empty until the run is long enough to leave at least half of it to measure.
  std::optional<std::uint64_t> detected_warmup(Start start) const;

  /// "512 cycles", or for an asynchronous system "a time of 3.2".
  std::string as_span(double ticks) const;
  std::string as_span(std::uint64_t ticks) const { return as_span(static_cast<double>(ticks)); }

  /// What the run has not yet covered: a time scale, or a rare outcome.
  std::optional<std::string> shortfall(const Outcome& outcome) const;

  /// Whether the replications follow one periodic schedule closely enough to spoil an interval.
  bool in_lockstep(const Outcome& outcome) const;

  /// What a run that is in lockstep has not yet covered. Its tallies must be staggered over many
  /// periods of the schedule, so that they fall evenly on all its phases.
  std::optional<std::string> shortfall_in_lockstep() const;

 private:
  /// The longest time scale that is known so far.
  TimeScale longest_scale() const;
  std::string lack(const TimeScale& scale, double multiple, std::string_view of_what) const;
  bool agrees_only_across_replications(const Outcome& outcome) const;

  const Scenario* scenario_;
  const TimeScales* scales_;
  const ObservedRun* run_;
};

}  // namespace crosspoint
