#pragma once

#include "sim/clocked/packet_queue.hpp"
#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

/// The head of a queue, as seen by whoever takes packets from it.
class Outlet {
 public:
  Outlet(Links& links, Refusal refusal) : links_(&links), refusal_(refusal) {}
  virtual ~Outlet() = default;

  /// The packet that can leave in this cycle, or null. It is asked once in each cycle, and a packet
  /// that it gives is then taken or refused.
  const Packet* offer(Cycle now) { return free_at_ <= now ? head(now) : nullptr; }

  void take(Cycle now) {
    free_at_ = now + links_->transfer();
    pop(now);
  }

  void refuse(const Packet& offered) {
    if (refusal_ == Refusal::rotates) {
      rotate(links_->now());
    } else if (refusal_ != Refusal::stays) {
      links_->give_up(offered, refusal_);
      pop(links_->now());
    }
  }

 protected:
  Links& links() const { return *links_; }

 private:
  virtual const Packet* head(Cycle now) = 0;
  virtual void pop(Cycle now) = 0;
  /// Only queues inside the network rotate; see refusal_at_sender().
  virtual void rotate(Cycle /*now*/) {}

  Links* links_;
  Refusal refusal_;
  Cycle free_at_ = 0;  ///< When the last packet has left in full.
};

/// A link's buffer that is one first-in, first-out queue.
class FifoBuffer final : public Outlet, public Buffer {
 public:
  /// Makes itself the buffer and the outlet of `link`, so it must not move afterwards.
  FifoBuffer(Links& links, Link& link)
      : Outlet(links, refusal_inside(links.terminals().scenario(), links.direction())),
        link_(&link) {
    link.buffer = this;
    link.outlet = this;
  }

  void receive(const Packet& packet, Cycle ready) override { queue_.push(packet).ready = ready; }

 private:
  const Packet* head(Cycle now) override { return queue_.head(now); }
  void pop(Cycle now) override {
    queue_.pop(now);
    links().free_slot(*link_);
  }
  void rotate(Cycle now) override { queue_.push_present(queue_.pop(now), now); }

  Link* link_;
  PacketQueue queue_;
};

}  // namespace crosspoint
