#pragma once

#include <algorithm>

#include "sim/clocked/packet.hpp"

namespace crosspoint {

/// Where a link puts its packets. It belongs to a switch, which decides how they are kept.
class Buffer {
 public:
  virtual ~Buffer() = default;

  /// Stores a packet, which cannot move on before the cycle `ready`.
  virtual void receive(const Packet& packet, Cycle ready) = 0;
};

class Outlet;

/// A link of the graph while it runs. It has one buffer, in the switch at its start or at its end,
/// and holds a credit for each slot of that buffer that is known to be free. A packet takes its
/// slot when it is sent, and can move on `delay` cycles later.
///
///     output queues   switch --> [buffer] ====== link ======> switch
///     input queues    switch ====== link ======> [buffer] --> switch
struct Link {
  Buffer* buffer = nullptr;
  Outlet* outlet = nullptr;  ///< The queue whose head bids at its end.

  std::uint32_t credits = 0;
  std::uint32_t packets = 0;  ///< In its buffer, or on their way there.
  std::uint32_t stage = 0;    ///< Whose occupancy they count for; 0 for none.
  Cycle delay = 0;
  Cycle credit_delay = 0;  ///< From the freeing of a slot until it can be filled.
  /// The cycles for which a packet has the way to the buffer to itself. With 0 the buffer is inside
  /// the sending switch, and takes as many at once as it has room for (Lin 1991, figure 2.1).
  Cycle exclusive_for = 0;
  Cycle free_at = 0;

  /// How many packets can be sent in this cycle.
  std::uint32_t room(Cycle now) const {
    if (exclusive_for == 0) {
      return credits;
    }
    return free_at <= now ? std::min(credits, 1U) : 0;
  }
};

}  // namespace crosspoint
