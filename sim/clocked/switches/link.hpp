#pragma once

#include <algorithm>
#include <functional>

#include "sim/clocked/packet.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// Memory runs out long before an unbounded buffer runs out of 2^32 credits.
inline std::uint32_t as_credits(std::size_t slots) {
  return static_cast<std::uint32_t>(std::min<std::size_t>(slots, UINT32_MAX));
}

/// Where a link puts its packets. It belongs to a switch, which decides how they are kept.
class Buffer {
 public:
  virtual ~Buffer() = default;

  /// For a buffer with credits of its own, beside those of its link.
  virtual bool has_room_for(const Packet& /*packet*/) const { return true; }
  /// Stores a packet, which cannot move on before it is `ready`.
  virtual void receive(Packet& packet) = 0;
  /// Calls `visit` with the packet at the front of each of its queues.
  virtual void for_each_head(Cycle /*now*/,
                             const std::function<void(const Packet&)>& /*visit*/) const {}
};

class FifoBuffer;

/// A link of the graph while it runs. It has one buffer, in the switch at its start or at its end,
/// and holds a credit for each slot of that buffer that is known to be free. A packet takes its
/// slot when it is sent, and can move on `delay` cycles later, while its flits still come in.
///
///     output queues   switch --> [buffer] ====== link ======> switch
///     input queues    switch ====== link ======> [buffer] --> switch
///
/// Where a terminal stands in the place of that switch, the buffer is a latch of one packet.
///
/// A switch with a speed-up can send faster than the link goes. Its packets take their slots all
/// the same, and wait for the link in the order in which they were sent.
struct alignas(64) Link {
  Buffer* buffer = nullptr;
  FifoBuffer* queue = nullptr;  ///< The same, if it is one queue whose head bids at the link's end.

  const std::uint32_t* routes = nullptr;  ///< The table of the switch at its end, if that has one.
  Graph::Port end;
  std::uint32_t first_output = 0;  ///< The link that leaves output 0 of that switch.

  std::uint32_t credits = 0;
  std::uint32_t packets = 0;  ///< In its buffer, or on their way there.
  Cycle delay = 0;
  bool refills_at_once = true;  ///< If not, a freed slot's credit takes network.credit_delay.
  bool is_sped_up = false;
  /// Whether the buffer keeps credits of its own, so that Buffer::has_room_for() must be asked.
  bool buffer_has_credits = false;
  /// The cycles for which each flit has the way to the buffer to itself. With 0 the buffer is
  /// inside the sending switch, and takes as many at once as it has room for (Lin 1991,
  /// figure 2.1).
  Cycle exclusive_for = 0;
  Cycle free_at = 0;

  /// How many packets can be sent in this cycle.
  std::uint32_t room(Cycle now) const {
    if (exclusive_for == 0) {
      return credits;
    }
    return free_at <= now || is_sped_up ? std::min(credits, 1U) : 0;
  }

  bool buffer_takes(const Packet& packet) const {
    return !buffer_has_credits || buffer->has_room_for(packet);
  }

  /// Spends a credit on a packet, which the buffer must then receive.
  Packet& carry(Packet& packet, Cycle now) {
    --credits;
    ++packets;
    const Cycle start = std::max(now, free_at);
    free_at = start + exclusive_for * packet.flits;
    packet.ready = start + delay;
    return packet;
  }
};

}  // namespace crosspoint
