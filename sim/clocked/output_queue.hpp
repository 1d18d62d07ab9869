#pragma once

#include <optional>

#include "crosspoint/scenario/scenario.hpp"
#include "crosspoint/sim/clocked/packet.hpp"
#include "crosspoint/sim/fifo.hpp"

namespace crosspoint {

/// The buffer at one output of a switch. It keeps track of the room that it offers in this cycle.
class OutputQueue {
 public:
  OutputQueue(std::size_t slots, Admission admission) : slots_(slots), admission_(admission) {}

  std::size_t length() const { return packets_.size(); }
  std::optional<Packet> head() const {
    return packets_.empty() ? std::nullopt : std::optional(packets_.front());
  }

  void begin_cycle() { free_slots_ = slots_ - length(); }

  /// Takes the packet if there is room.
  bool admit(const Packet& packet) {
    if (free_slots_ == 0) {
      return false;
    }
    --free_slots_;
    packets_.push(packet);
    return true;
  }

  void release_head() {
    packets_.pop();
    if (admission_ == Admission::same_cycle) {
      ++free_slots_;
    }
  }

  /// Moves the head to the tail, which frees no slot.
  void rotate() { packets_.push(packets_.pop()); }

 private:
  Fifo<Packet> packets_;
  std::size_t slots_;
  std::size_t free_slots_ = 0;
  Admission admission_;
};

}  // namespace crosspoint
