#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "scenario/scenario.hpp"
#include "sim/clocked/packet.hpp"

namespace crosspoint {

/// A packet at one input, asking for one output.
struct Bid {
  Packet packet;
  std::size_t input = 0;
  std::size_t output = 0;
  std::uint32_t lot = 0;  ///< A random number, drawn only where bids meet.
  bool granted = false;
};

/// Orders the bids for one output: by priority class, and within a class by its policy.
class Arbiter {
 public:
  Arbiter(Arbitration policy, std::size_t inputs)
      : policy_(policy), inputs_(static_cast<std::uint32_t>(inputs)) {}

  /// Whether order() looks at the lots.
  bool draws_lots() const {
    return policy_ == Arbitration::random || policy_ == Arbitration::oldest_first;
  }

  /// The bits of a lot that leave room for the input, so that a bid's rank can be one word.
  std::uint32_t lot_mask() const { return ~(std::bit_ceil(inputs_) - 1); }

  void order(std::span<Bid> bids) const;

  /// Round-robin: makes the input after `input` the first.
  void move_past(std::size_t input) {
    first_input_ = input + 1 == inputs_ ? 0 : static_cast<std::uint32_t>(input + 1);
  }

  /// Moves past the last of the ordered `bids` that was granted. If all were, only past the first,
  /// so that their order changes too.
  void record(std::span<const Bid> bids);

 private:
  std::uint64_t rank(const Bid& bid) const;

  Arbitration policy_;
  std::uint32_t inputs_;
  std::uint32_t first_input_ = 0;
};

/// Calls `visit` with the bids for each output in turn, which it may reorder among themselves.
void for_each_output(std::span<Bid> bids, auto visit) {
  std::sort(bids.begin(), bids.end(),
            [](const Bid& a, const Bid& b) { return a.output < b.output; });
  while (!bids.empty()) {
    std::size_t rivals = 1;
    while (rivals < bids.size() && bids[rivals].output == bids.front().output) {
      ++rivals;
    }
    visit(bids.first(rivals));
    bids = bids.subspan(rivals);
  }
}

}  // namespace crosspoint
