#pragma once

#include <cstddef>

#include "sim/measure/counts.hpp"
#include "sim/measure/details.hpp"
#include "sim/random/random.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {

/// The packets in each queue, by stage and line.
using QueueLengths = std::vector<std::vector<std::uint64_t>>;

/// Runs some consecutive replications of one scenario in step, from an empty system.
///
/// A replication's counts depend only on the scenario, its number and the cycles run: not on the
/// engine, on its neighbours, or on how the cycles were divided among calls.
class Engine {
 public:
  virtual ~Engine() = default;

  virtual std::size_t replications() const = 0;
  /// Calls throw_if_cancelled() in every cycle, or as often. A cancelled engine is not used again.
  virtual void advance(Cycle cycles) = 0;

  /// `index` counts from this engine's first replication.
  virtual Counts counts(std::size_t index) const = 0;
  virtual DelayHistogram delays(std::size_t index) const = 0;
  virtual Details details(std::size_t /*index*/) const { return {}; }

  /// Summed over the replications of this engine. Empty unless packets pass through clocked
  /// switches.
  virtual QueueLengths queue_lengths() const { return {}; }
};

}  // namespace crosspoint
