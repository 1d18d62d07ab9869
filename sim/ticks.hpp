#pragma once

#include <cstdint>
#include <optional>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// Engines advance, and statistics are kept, in whole ticks. A clocked system's tick is its cycle.
/// An asynchronous one's is about the time from one request of a processor to its next, adjusted so
/// that `run.length` is a whole number of them.
struct Ticks {
  explicit Ticks(const Scenario& scenario);

  double duration = 1;
  std::optional<std::uint64_t> warmup;  ///< Rounded up.
  std::optional<std::uint64_t> length;
  std::optional<std::uint64_t> budget;
};

/// The events that a replication may take for each processor's `ticks`. More would never end.
inline double most_events(double processor_ticks) {
  return 1e6 + 1e4 * processor_ticks;
}
inline constexpr const char* too_many_events =
    "the system's times are too far apart: the shortest come round more than 10,000 times as often "
    "as the longest";

/// About the time from a request's issue in an empty system until its processor has the answer.
double empty_round_trip(const Scenario& scenario);

/// The time that one step of a DelayHistogram stands for.
double delay_resolution(const Scenario& scenario);

}  // namespace crosspoint
