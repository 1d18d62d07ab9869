#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "scenario/switches.hpp"
#include "sim/clocked/packet.hpp"

namespace crosspoint {

/// A packet at one input, asking for one output. Allocators call this a request, a word that here
/// belongs to the memory system.
struct Bid {
  Packet* packet = nullptr;
  std::uint32_t input = 0;      ///< Among those of its switch.
  std::uint32_t output = 0;     ///< The link that it wants.
  std::uint32_t link = 0;       ///< The one by which it came.
  std::uint32_t tie_break = 0;  ///< A random number, drawn only where bids meet.
  bool granted = false;
};

/// Calls `visit` with the bids for each output in turn, which it may reorder among themselves.
void for_each_output(std::span<Bid> bids, auto visit) {
  std::ranges::sort(bids, {}, &Bid::output);
  while (!bids.empty()) {
    std::size_t rivals = 1;
    while (rivals < bids.size() && bids[rivals].output == bids.front().output) {
      ++rivals;
    }
    visit(bids.first(rivals));
    bids = bids.subspan(rivals);
  }
}

/// Orders the bids for one output: by priority class, and within a class by its policy.
class Arbiter {
 public:
  Arbiter(const Arbitration& policy, std::size_t inputs)
      : policy_(&policy), inputs_(static_cast<std::uint32_t>(inputs)) {}

  /// The bits of a tie-break that leave room for the input, so that a bid's rank can be one word.
  std::uint32_t tie_break_mask() const { return ~(std::bit_ceil(inputs_) - 1); }

  void order(std::span<Bid> bids) const;

  /// Round-robin: makes the input after `input` the first.
  void move_past(std::size_t input) {
    first_input_ = input + 1 == inputs_ ? 0 : static_cast<std::uint32_t>(input + 1);
  }

  /// Moves past the last of the ordered `bids` that was granted. If all were, only past the first,
  /// so that their order changes too.
  void record(std::span<const Bid> bids);

 private:
  const Arbitration* policy_;
  std::uint32_t inputs_;
  std::uint32_t first_input_ = 0;
};

}  // namespace crosspoint
