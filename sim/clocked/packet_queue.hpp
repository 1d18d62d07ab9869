// Packets stay where their pool has put them, and queues only link them. A hop then copies nothing,
// and memory follows what is queued, not the slots on offer.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <vector>

#include "sim/clocked/packet.hpp"

namespace crosspoint {

/// Holds every packet of one replication that has left its processor.
class PacketPool {
 public:
  /// A copy of `packet`, which lasts until it is removed.
  Packet& add(const Packet& packet) {
    if (unused_ == nullptr) [[unlikely]] {
      unused_ = &packets_.emplace_back();
    }
    Packet& own = *unused_;
    unused_ = own.next;
    return own = packet;
  }

  void remove(Packet& packet) {
    packet.next = unused_;
    unused_ = &packet;
  }

 private:
  std::deque<Packet> packets_;
  Packet* unused_ = nullptr;
};

/// Packets of a pool, by priority and within a priority in order of arrival. One that is not ready
/// yet has its place, but is not seen.
class PacketQueue {
 public:
  /// Null when no packet is ready.
  Packet* head(Cycle now) const {
    if (highest_.is_ready(now)) [[likely]] {
      return highest_.first;
    }
    for (const List& list : lower_) {
      if (list.is_ready(now)) {
        return list.first;
      }
    }
    return nullptr;
  }

  void push(Packet& packet) {
    List& list = list_for(packet);
    // An index picks the pointer, since the CPU could not guess a branch on an empty list.
    const std::array<Packet**, 2> hooks{&list.first, list.after_last};
    *hooks[static_cast<std::size_t>(list.first != nullptr)] = &packet;
    packet.previous = list.last;
    packet.next = nullptr;
    list.last = &packet;
    list.after_last = &packet.next;
  }

  /// Appends a packet that is here already, ahead of those still on their way.
  void push_present(Packet& packet, Cycle now) {
    List& list = list_for(packet);
    if (list.first == nullptr || list.last->ready <= now) {
      push(packet);
      return;
    }
    Packet* behind = list.last;
    while (behind != list.first && behind->previous->ready > now) {
      behind = behind->previous;
    }
    (behind == list.first ? list.first : behind->previous->next) = &packet;
    packet.previous = behind->previous;
    packet.next = behind;
    behind->previous = &packet;
  }

  /// Takes out the packet that head() has given.
  void pop(const Packet& head) {
    (head.priority == 0 ? highest_ : lower_[head.priority - 1]).first = head.next;
  }

 private:
  /// `last`, and the `previous` of the first packet, mean nothing once their packets have left.
  struct List {
    Packet* first = nullptr;
    Packet* last = nullptr;
    Packet** after_last = nullptr;  ///< The `next` of that.

    bool is_ready(Cycle now) const { return first != nullptr && first->ready <= now; }
  };

  List& list_for(const Packet& packet) {
    if (packet.priority == 0) [[likely]] {
      return highest_;
    }
    lower_.resize(std::max<std::size_t>(lower_.size(), packet.priority));
    return lower_[packet.priority - 1];
  }

  List highest_;  ///< Apart from the others, since most systems have only one class.
  std::vector<List> lower_;
};

}  // namespace crosspoint
