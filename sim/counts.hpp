#pragma once

#include <cstdint>
#include <vector>

namespace crosspoint {

/// What one replication has counted since its first cycle. Engines must agree on every member.
struct Counts {
  std::uint64_t cycles = 0;
  std::uint64_t generated = 0;
  std::uint64_t attempts = 0;  ///< Bids for the first stage.
  std::uint64_t requeued = 0;  ///< Packets sent to the tail of their processor's queue.
  std::uint64_t lost = 0;
  std::uint64_t delivered = 0;
  std::uint64_t network_delay = 0;  ///< Summed over the packets delivered.

  /// For each level, its packets at the start of a cycle, summed over the cycles. Level 0 is the
  /// processors' queues.
  std::vector<std::uint64_t> occupancy;

  // The state after the last cycle.
  std::uint64_t in_network = 0;
  std::uint64_t queued = 0;
  std::uint64_t longest_queue = 0;

  bool operator==(const Counts&) const = default;
};

}  // namespace crosspoint
