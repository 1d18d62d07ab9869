// Packets stay where their pool has put them, and queues only link them. A hop then copies nothing,
// and memory follows what is queued, not the slots on offer.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "sim/clocked/packet.hpp"
#include "support/branch_free.hpp"

namespace crosspoint {

/// Holds every packet of one replication that has left its processor.
class PacketPool {
 public:
  /// A copy of `packet`, which lasts until it is removed.
  Packet& add(const Packet& packet) { return add() = packet; }
  /// One with any contents, for the caller to fill.
  Packet& add() {
    if (unused_ == nullptr) [[unlikely]] {
      unused_ = &packets_.emplace_back();
    }
    Packet& own = *unused_;
    unused_ = own.next;
    return own;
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
    *either(list.first == nullptr, &list.first, list.after_last) = &packet;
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

  /// The nearest packet of its class in front of `packet` that passes `test`, or null.
  Packet* find_ahead(const Packet& packet, auto test) {
    const List& list = list_for(packet);
    for (const Packet* at = &packet; at != list.first; at = at->previous) {
      if (test(*at->previous)) {
        return at->previous;
      }
    }
    return nullptr;
  }

  /// Takes out a packet that has another of its class in front of it.
  void remove_follower(const Packet& packet) {
    packet.previous->next = packet.next;
    if (packet.next != nullptr) {
      packet.next->previous = packet.previous;
    } else {
      List& list = list_for(packet);
      list.last = packet.previous;
      list.after_last = &packet.previous->next;
    }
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
