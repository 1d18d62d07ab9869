#pragma once

#include <cstdint>
#include <optional>

#include "crosspoint/scenario/scenario.hpp"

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

/// About the delay in an empty asynchronous system; 1 if clocked.
double shortest_delay(const Scenario& scenario);

/// The time that one step of a DelayHistogram stands for.
double delay_resolution(const Scenario& scenario);

}  // namespace crosspoint
