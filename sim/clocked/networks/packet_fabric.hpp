#pragma once

#include <map>

#include "sim/clocked/networks/fabric.hpp"

namespace crosspoint {

/// What the fabrics share whose switches move whole packets.
class WholePacketFabric : public Fabric {
 public:
  std::uint32_t packets_of(std::size_t link) const override { return links_.all()[link].packets; }
  std::size_t packets_in(std::size_t stage) const override;
  std::size_t arriving() const override { return arriving_.size(); }
  std::vector<Wait> waits() const override;

 protected:
  WholePacketFabric(Terminals& terminals, Direction direction)
      : Fabric(terminals, direction), awaited_(links_.graph().destinations()) {}

  /// A packet whose flits still come in has its place already.
  bool can_take(std::size_t receiver) const { return has_room(receiver, awaited_[receiver]); }

  std::size_t awaited(std::size_t receiver) const { return awaited_[receiver]; }

  /// The packet's first flit reaches its destination, which has the packet with the last.
  void begin_delivery(Packet& packet) {
    if (const Cycle tail = links_.tail(packet); tail == 0) {
      deliver(packet);
    } else {
      ++awaited_[packet.destination()];
      arriving_.emplace(terminals_->now() + tail, &packet);
    }
  }
  void finish_deliveries() {
    while (!arriving_.empty() && arriving_.begin()->first == terminals_->now()) {
      Packet& packet = *arriving_.extract(arriving_.begin()).mapped();
      --awaited_[packet.destination()];
      deliver(packet);
    }
  }
  void deliver(Packet& packet) {
    terminals_->counts().flits += packet.flits;
    hand_over(packet);
  }

 private:
  std::multimap<Cycle, Packet*> arriving_;  ///< By the cycle of the last flit.
  std::vector<std::uint32_t> awaited_;      ///< The number of arriving packets, by destination.
};

}  // namespace crosspoint
