#pragma once

#include <vector>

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
    if (is_ready(highest_, now)) {
      return &highest_.front();
    }
    for (const Fifo<Packet>& packets : lower_) {
      if (is_ready(packets, now)) {
        return &packets.front();
      }
    }
    return nullptr;
  }

  Packet& push(const Packet& packet) {
    ++size_;
    return of_priority(packet.priority).push(packet);
  }

  /// Appends a packet that is here already, ahead of those still on their way.
  void push_present(const Packet& packet, Cycle now) {
    push(packet);
    of_priority(packet.priority).let_last_overtake([now](const Packet& other) {
      return other.ready > now;
    });
  }

  Packet pop(Cycle now) {
    --size_;
    return (lower_.empty() ? highest_ : of_priority(head(now)->priority)).pop();
  }

 private:
  static bool is_ready(const Fifo<Packet>& packets, Cycle now) {
    return !packets.empty() && packets.front().ready <= now;
  }

  Fifo<Packet>& of_priority(std::size_t priority) {
    if (priority > lower_.size()) [[unlikely]] {
      lower_.resize(priority);
    }
    return priority == 0 ? highest_ : lower_[priority - 1];
  }

  Fifo<Packet> highest_;  ///< Apart from the others, since most systems have only one class.
  std::vector<Fifo<Packet>> lower_;
  std::size_t size_ = 0;
};

}  // namespace crosspoint
