#pragma once

#include <boost/container/small_vector.hpp>

#include "sim/clocked/packet.hpp"
#include "support/fifo.hpp"

namespace crosspoint {

/// Packets by priority, and within a priority in order of arrival. One that is not ready yet has
/// its place, but is not seen.
class PacketQueue {
 public:
  std::size_t size() const { return size_; }

  /// Null when no packet is ready.
  const Packet* head(Cycle now) const {
    for (const Fifo<Packet>& packets : by_priority_) {
      if (!packets.empty() && packets.front().ready <= now) {
        return &packets.front();
      }
    }
    return nullptr;
  }

  void push(const Packet& packet) {
    if (packet.priority >= by_priority_.size()) {
      by_priority_.resize(packet.priority + 1U);
    }
    by_priority_[packet.priority].push(packet);
    ++size_;
  }

  /// Appends a packet that is here already, ahead of those still on their way.
  void push_present(const Packet& packet, Cycle now) {
    push(packet);
    by_priority_[packet.priority].let_last_overtake(
        [now](const Packet& other) { return other.ready > now; });
  }

  Packet pop(Cycle now) {
    --size_;
    return by_priority_[head(now)->priority].pop();
  }

 private:
  boost::container::small_vector<Fifo<Packet>, 1> by_priority_;
  std::size_t size_ = 0;
};

}  // namespace crosspoint
