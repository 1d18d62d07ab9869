#pragma once

#include "sim/clocked/arbiters/arbiters.hpp"
#include "sim/clocked/switches/fifo_buffer.hpp"
#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {

/// Switches with one first-in, first-out queue at each output (Lin 1991) or at each input. Either
/// way an input shows one packet: the head of its own queue, or of the output queue upstream.
class FifoSwitches : public Switches {
 public:
  FifoSwitches(Links& links, std::size_t stage);

  void run_cycle() override { move_packets(settle(collect_bids())); }

 protected:
  Links& links() const { return *links_; }

  /// The bid of each head that is ready.
  std::span<Bid> collect_bids();
  std::span<const Bid> settle(std::span<Bid> bids) { return arbiters_->settle(bids); }
  /// Sends the packets that are granted, and refuses the others.
  void move_packets(std::span<const Bid> bids);

  /// Takes out the bids that pass `test`, and keeps the order of the rest.
  static std::span<Bid> without(std::span<Bid> bids, auto test) {
    return {bids.begin(), std::remove_if(bids.begin(), bids.end(), test)};
  }

 private:
  Links* links_;
  std::span<const std::uint32_t> inputs_;  ///< Their links.
  Cycle queue_time_;  ///< For which each flit keeps the next packet of its queue from leaving.
  std::unique_ptr<Arbiters> arbiters_;
  std::vector<FifoBuffer> queues_;
  std::vector<Bid> bids_;
};

}  // namespace crosspoint
