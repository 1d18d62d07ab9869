#include "sim/clocked/switches/arbiter.hpp"

#include <tuple>

namespace crosspoint {

std::uint64_t Arbiter::rank(const Bid& bid) const {
  switch (policy_) {
    case Arbitration::random:
      return bid.lot;
    case Arbitration::round_robin:
      return bid.input < first_input_ ? bid.input + inputs_ : bid.input;
    case Arbitration::oldest_first:
      return std::uint64_t{bid.packet.request.birth} << 32U | bid.lot;
    case Arbitration::fixed_priority:
      break;
  }
  return bid.input;
}

void Arbiter::order(std::span<Bid> bids) const {
  std::ranges::sort(bids, [this](const Bid& a, const Bid& b) {
    return std::tuple(a.packet.priority, rank(a), a.input) <
           std::tuple(b.packet.priority, rank(b), b.input);
  });
}

void Arbiter::record(std::span<const Bid> bids) {
  const auto granted = static_cast<std::size_t>(std::ranges::count(bids, true, &Bid::granted));
  if (granted > 0) {
    move_past(bids[granted == bids.size() ? 0 : granted - 1].input);
  }
}

}  // namespace crosspoint
