#pragma once

#include <array>

#include "crosspoint/sim/clocked/output_queue.hpp"

namespace crosspoint {

/// A packet asking for one output of a switch.
struct Bid {
  Packet packet;
  std::size_t output = 0;
};

/// A 2x2 switch with a queue at each output (Lin 1991, figure 2.1).
class Switch {
 public:
  using Bids = std::array<std::optional<Bid>, 2>;

  explicit Switch(const Network& network);

  OutputQueue& output(std::size_t index) { return outputs_[index]; }
  const OutputQueue& output(std::size_t index) const { return outputs_[index]; }

  static bool in_conflict(const Bids& bids) {
    return bids[0] && bids[1] && bids[0]->output == bids[1]->output;
  }

  /// Takes the bids that find room, that of `first_input` first, and says which it took.
  std::array<bool, 2> admit(const Bids& bids, std::size_t first_input);

 private:
  std::array<OutputQueue, 2> outputs_;
};

}  // namespace crosspoint
