#pragma once

#include "sim/clocked/packet_queue.hpp"
#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

/// A link's buffer that is one first-in, first-out queue.
class FifoBuffer final : public Buffer {
 public:
  /// Gives itself to `link`, so it must not move afterwards.
  FifoBuffer(Link& link, Refusal refusal) : refusal_(refusal) { link.buffer = link.queue = this; }

  void receive(Packet& packet) override { packets_.push(packet); }
  void for_each_head(Cycle now, const std::function<void(const Packet&)>& visit) const override {
    if (const Packet* first = packets_.head(now)) {
      visit(*first);
    }
  }

  PacketQueue& packets() { return packets_; }

  /// Whether the last packet has left in full.
  bool is_free(Cycle now) const { return free_at_ <= now; }
  /// The packet that can leave in this cycle, or null.
  Packet* head(Cycle now) const { return is_free(now) ? packets_.head(now) : nullptr; }

  /// Takes out the head. The next packet can leave in the cycle `free_at`.
  void release(const Packet& head, Cycle free_at) {
    packets_.pop(head);
    free_at_ = free_at;
  }

  /// The head has found no room. `link` is the one that fills this buffer.
  void refuse(Packet& head, Link& link, Links& links) {
    if (refusal_ == Refusal::stays) {
      return;
    }
    packets_.pop(head);
    if (refusal_ == Refusal::rotates) {
      packets_.push_present(head, links.now());
    } else {
      links.free_slot(link);
      links.give_up(head, refusal_);
    }
  }

 private:
  Refusal refusal_;
  Cycle free_at_ = 0;
  PacketQueue packets_;
};

}  // namespace crosspoint
