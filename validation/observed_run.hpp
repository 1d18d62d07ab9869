#pragma once

#include <functional>
#include <map>
#include <span>

#include "sim/footprint.hpp"
#include "sim/simulation.hpp"
#include "validation/checks/lockstep.hpp"
#include "validation/interim.hpp"
#include "validation/profile.hpp"
#include "validation/scales/time_scales.hpp"
#include "validation/stopping/history.hpp"

namespace crosspoint {

/// How to run. Nothing here changes a digit of the outcome.
struct Execution {
  EngineKind engine = EngineKind::automatic;
  /// The threads that the replications may use. It is called before each step, so it may change.
  std::function<std::size_t()> threads = [] { return 1; };
  /// Told of the cycles simulated since its last call, summed over the replications.
  std::function<void(std::uint64_t)> on_progress;
  /// The bytes that long finite queues may take before the run throws.
  double memory = usable_memory() / 2;
  /// Told at the start, and whenever the run has looked at its results and goes on.
  std::function<void(Interim)> on_look;
};

/// A stretch of a run.
struct Segment {
  std::uint64_t length;
  std::vector<Measurements> replications;
};

/// Each replication's tally at both ends of a stretch.
struct Window {
  std::span<const Tally> start;
  std::span<const Tally> end;
};

/// A simulation that keeps its history, and its tallies at marks that thin out as it goes on. The
/// warm-up can then be chosen in hindsight.
///
/// A run that starts out of phase also takes each replication's tally at a random time shortly
/// before each mark. The marks then cut a periodic schedule at another place in each replication.
class ObservedRun {
 public:
  /// What a run must have reached, in ticks and in packets per replication.
  struct Threshold {
    double time;
    double backlog;
  };

  /// `scenario` must outlive the run. Before `earliest_overload`, growing queues prove nothing.
  ObservedRun(const Scenario& scenario, const Execution& execution, Start start,
              Threshold earliest_overload);

  const std::string& engine_name() const { return simulation_.engine_name(); }
  std::uint64_t now() const { return simulation_.now(); }
  const History& history() const { return history_; }
  const CompletionLog& completions() const { return completions_; }

  /// Runs up to `cycle` and marks it. Returns false if it had to stop before: see out_of_memory().
  bool advance_to(std::uint64_t cycle);

  /// Whether the unbounded queues hold as much as a run may store.
  bool out_of_memory() const { return out_of_memory_; }
  /// Whether the queues are seen to grow without end.
  bool saturated() const;
  /// Whether every replication has come to the end of a trace.
  bool finished() const;
  /// The cycles of the longest replication: less than now() once a trace has ended.
  std::uint64_t cycles_run() const;
  /// Whether some refused request has gone back into its processor's queue.
  bool requeues() const;
  /// The losses and the stay in the system over the second half of the run.
  Activity activity() const;

  /// The next of 32, 48, 64, 96, 128, ...: the cycles that are always marked.
  static std::uint64_t mark_after(std::uint64_t cycle);
  /// The first mark from `cycle` on, which is not after now; and the last up to `cycle`.
  std::uint64_t mark_from(std::uint64_t cycle) const { return marks_.lower_bound(cycle)->first; }
  std::uint64_t mark_until(std::uint64_t cycle) const {
    return std::prev(marks_.upper_bound(cycle))->first;
  }

  /// The tallies at `mark` and now.
  Window window_from(std::uint64_t mark) const { return {marks_.at(mark), marks_.at(now())}; }
  /// Each replication's measurements between two marks. The present time is always a mark.
  std::vector<Measurements> measure_between(std::uint64_t from, std::uint64_t to) const;

  /// The stretches between the marks from `mark` to now, very short ones merged.
  std::vector<Segment> segments_from(std::uint64_t mark) const;

  /// The queues and delays from `mark` to now.
  Profile profile_from(std::uint64_t mark) const;

 private:
  /// A time between two marks at which to look: at the completions, or at one replication's tally.
  using Stops = std::multimap<std::uint64_t, std::optional<std::size_t>>;

  Stops stops_until(std::uint64_t mark) const;
  void run_to_mark(std::uint64_t mark);
  void step_to(std::uint64_t cycle);
  void take_sample();

  const Scenario* scenario_;
  Execution execution_;
  Start start_;
  Threshold earliest_overload_;
  double backlog_ = 0;         ///< The packets in a replication at the last sample.
  std::size_t most_requests_;  ///< What the engine can hold in one replication.
  Simulation simulation_;
  History history_;
  CompletionLog completions_;
  std::map<std::uint64_t, std::vector<Tally>> marks_;
  OccupancySampler occupancy_;
  std::map<std::uint64_t, OccupancySampler> occupancy_at_marks_{{0, {}}};
  bool out_of_memory_ = false;
};

}  // namespace crosspoint
