#pragma once

#include <vector>

#include "sim/clocked/switches/switch_ports.hpp"
#include "support/branch_free.hpp"

namespace crosspoint {

/// A first-in, first-out queue for each class and each pair of input and output. A large switch has
/// millions, so each is a single pointer: to the last packet of a ring, whose `next` is the first.
class QueueMatrix {
 public:
  /// Keeps a reference to `ports`.
  QueueMatrix(const SwitchPorts& ports, std::size_t classes)
      : ports_(&ports), classes_(classes), last_(ports.pairs() * classes) {}

  bool is_empty(Pair pair, std::size_t priority) const {
    return last_[place(pair, priority)] == nullptr;
  }
  /// The queue must not be empty.
  Packet& head(Pair pair, std::size_t priority) const {
    return *last_[place(pair, priority)]->next;
  }

  /// Packets wait here for so long that they leave the cache. One can lie across two of its lines.
  /// GCC would drop a call that does nothing but prefetch, unless it is inlined first.
  [[gnu::always_inline]] static void prefetch(const Packet& packet) {
    __builtin_prefetch(&packet.request);
    __builtin_prefetch(&packet.merged);
  }

  /// Prepares for a push(). A fetch from address 0 would be slow, so an empty queue fetches
  /// `packet`.
  [[gnu::always_inline]] void prefetch_last(Pair pair, const Packet& packet) const {
    const Packet* const last = last_[place(pair, packet.priority)];
    __builtin_prefetch(&either(last != nullptr, last, &packet)->ready);
  }

  void push(Pair pair, Packet& packet) {
    Packet*& last = last_[place(pair, packet.priority)];
    packet.next = &packet;
    // In an empty queue the packet changes places with itself.
    std::swap(packet.next, either(last != nullptr, last, &packet)->next);
    last = &packet;
  }

  /// Takes out the head, and says whether the queue is empty then.
  bool pop(Pair pair, std::size_t priority) {
    Packet*& last = last_[place(pair, priority)];
    const Packet& head = *last->next;
    const bool was_last = last == &head;
    last->next = head.next;
    __builtin_prefetch(&head.next->ready);
    last = either<Packet*>(was_last, nullptr, last);
    return was_last;
  }

 private:
  std::size_t place(Pair pair, std::size_t priority) const {
    return ports_->number_of(pair) * classes_ + priority;
  }

  const SwitchPorts* ports_;
  std::size_t classes_;
  std::vector<Packet*> last_;
};

}  // namespace crosspoint
