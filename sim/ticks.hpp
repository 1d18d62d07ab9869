// The units in which a run counts time, and the times that a request takes in an empty system.
#pragma once

#include <cstdint>
#include <optional>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// Engines advance, and statistics are kept, in whole ticks. A clocked system's tick is its cycle.
/// An asynchronous one's is the time from one request of a processor to its next if nothing
/// waits, adjusted so that `run.length` is a whole number of them.
struct Ticks {
  explicit Ticks(const Scenario& scenario);

  double duration = 1;
  std::optional<std::uint64_t> warmup;  ///< Rounded up.
  std::optional<std::uint64_t> length;
  std::optional<std::uint64_t> budget;
};

/// The events that a replication may take for `processor_ticks`, its ticks times its processors.
/// A run that needs more would never end.
inline double most_events(double processor_ticks) {
  return 1e6 + 1e4 * processor_ticks;
}
inline constexpr const char* too_many_events =
    "the system's times are too far apart: the shortest come round more than 10,000 times as often "
    "as the longest";

/// The typical time from the issue of a request until its answer, in an empty system.
double empty_round_trip(const Scenario& scenario);

/// The typical time from one request of a processor to its next, if nothing waits.
double time_between_requests(const Scenario& scenario);

/// The mean time that a request and its reply of one flit each spend on links or buses in an empty
/// network. Where paths differ, no path takes longer. On a platform it is the round trip of the
/// last pair of hosts, which need not be the longest.
double time_on_longest_path(const Scenario& scenario);

/// The time that one step of a DelayHistogram stands for.
double delay_resolution(const Scenario& scenario);

}  // namespace crosspoint
