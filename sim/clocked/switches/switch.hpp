#pragma once

#include <vector>

#include "sim/clocked/packet_queue.hpp"
#include "sim/clocked/switches/arbiter.hpp"

namespace crosspoint {

/// How the outputs of a switch pass packets on.
struct OutputRules {
  std::size_t slots;  ///< Of the queue that each output fills.
  Cycle latency;      ///< Until a packet in that queue is ready.
  /// Cycles for which a packet has the output to itself. With 0 the queue is inside the switch, and
  /// takes as many at once as it has room for (Lin 1991, figure 2.1).
  Cycle exclusive_for;
};

/// A crossbar with an arbiter at each output, and the queue that the output fills.
class Switch {
 public:
  struct Output {
    PacketQueue queue;
    std::size_t credits;  ///< The slots known to be free.
    Arbiter arbiter;
    Cycle free_at = 0;
  };

  Switch(SwitchSize size, Arbitration arbitration, OutputRules rules);

  Output& output(std::size_t index) { return outputs_[index]; }
  const Output& output(std::size_t index) const { return outputs_[index]; }

  /// Takes the bids that find room, in the order of their arbiters, and marks them as granted.
  /// `draw_lots` is called on the bids that meet at one output.
  void admit(std::span<Bid> bids, Cycle now, auto draw_lots) {
    for_each_output(bids, [&](std::span<Bid> rivals) {
      Output& wanted = outputs_[rivals.front().output];
      if (rivals.size() > 1) {
        if (wanted.arbiter.draws_lots()) {
          draw_lots(rivals);
        }
        wanted.arbiter.order(rivals);
      }
      grant(rivals, wanted, now);
    });
  }

 private:
  void grant(std::span<Bid> ordered, Output& wanted, Cycle now) const;

  std::vector<Output> outputs_;
  OutputRules rules_;
};

}  // namespace crosspoint
