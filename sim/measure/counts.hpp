#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace crosspoint {

/// What one replication has counted since its start. Clocked engines must agree on every member.
/// In continuous time a cycle is a tick, and sums of time are in Details::times instead, except for
/// `elsewhere`, which then covers all requests and is rounded down.
struct Counts {
  std::uint64_t cycles = 0;
  std::uint64_t lost_requests = 0;
  std::uint64_t requests = 0;  ///< The requests generated. The next five count packets.
  std::uint64_t generated = 0;
  std::uint64_t attempts = 0;  ///< Bids to enter the network.
  std::uint64_t requeued = 0;  ///< Sent to the tail of their processor's queue.
  std::uint64_t lost = 0;
  std::uint64_t delivered = 0;
  std::uint64_t combined = 0;  ///< Merged into another packet.
  /// The flits that have crossed links or buses to a module or a processor.
  std::uint64_t flits = 0;

  // Summed over the packets delivered.
  std::uint64_t network_delay = 0;
  std::uint64_t service = 0;
  std::uint64_t transit = 0;  ///< What their paths take in an empty system.
  std::uint64_t hops = 0;     ///< The switches on their ways out, unless the network has a shape.

  // Summed over the cycles.
  std::uint64_t computing = 0;  ///< The processors that are not stalled.
  std::uint64_t busy_modules = 0;
  std::uint64_t at_modules = 0;  ///< The packets that wait or are served there.
  std::uint64_t busy_buses = 0;
  /// Packets at the start of a cycle: in the processors' queues, then in the queues of each stage.
  std::vector<std::uint64_t> occupancy;
  std::uint64_t elsewhere = 0;  ///< The packets anywhere else at the start of a cycle.

  // The state after the last cycle.
  std::uint64_t in_network = 0;  ///< Packets anywhere past the processors.
  std::uint64_t queued = 0;
  std::uint64_t longest_queue = 0;  ///< Among the processors' and all unbounded queues.
  bool finished = false;            ///< A trace is done, and the clock has stopped.

  /// The packets in the system, summed over the cycles.
  double packet_cycles() const {
    return std::accumulate(occupancy.begin(), occupancy.end(), static_cast<double>(elsewhere));
  }

  bool operator==(const Counts&) const = default;
};

}  // namespace crosspoint
