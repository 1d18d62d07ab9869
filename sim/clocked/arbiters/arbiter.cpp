#include "sim/clocked/arbiters/arbiter.hpp"

#include <algorithm>
#include <tuple>

namespace crosspoint {

void Arbiter::order(std::span<Bid> bids) const {
  const auto rank = [this](const Bid& bid) {
    const bool has_had_its_turn = policy_->by_rotation && bid.input < first_input_;
    return std::tuple(bid.packet->priority, policy_->by_age ? bid.packet->request.birth : 0,
                      policy_->by_chance ? bid.tie_break : 0, has_had_its_turn, bid.input);
  };
  if (bids.size() > 2) {
    std::ranges::sort(bids, {}, rank);
  } else if (bids.size() == 2 && rank(bids[1]) < rank(bids[0])) {
    std::swap(bids[0], bids[1]);  // A pair is the usual case, and sort() is slow to start.
  }
}

void Arbiter::record(std::span<const Bid> bids) {
  const auto granted = static_cast<std::size_t>(std::ranges::count(bids, true, &Bid::granted));
  if (granted > 0) {
    move_past(bids[granted == bids.size() ? 0 : granted - 1].input);
  }
}

}  // namespace crosspoint
