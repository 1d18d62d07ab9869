#include "models/queueing/queue_chain.hpp"

#include <algorithm>

namespace crosspoint {
namespace {

/// What one cycle does at a given length.
struct Step {
  std::array<double, 4> change{};  ///< Probabilities of -1, 0, +1 and +2 packets.
  std::array<double, 3> room{};    ///< Probabilities of room for 0, 1 and at least 2.

  double down() const { return change[0]; }
  double up() const { return change[2] + change[3]; }
  double up_two() const { return change[3]; }
};

Step step_at(const IsolatedQueue& queue, std::size_t length) {
  const auto [u, v] = queue.bids;
  const std::array<double, 3> arrivals{(1 - u) * (1 - v), u * (1 - v) + v * (1 - u), u * v};
  const double departure = length == 0 ? 0 : queue.departure;
  Step step;
  for (const std::size_t leaving : {0U, 1U}) {
    const double weight = leaving == 1 ? departure : 1 - departure;
    const std::size_t freed = queue.admission == Admission::same_cycle ? leaving : 0;
    const std::size_t room = std::min<std::size_t>(queue.slots - length + freed, 2);
    step.room[room] += weight;
    for (std::size_t bids = 0; bids <= 2; ++bids) {
      step.change[1 + std::min(bids, room) - leaving] += weight * arrivals[bids];
    }
  }
  return step;
}

}  // namespace

// The length falls by at most one, so the flow up across the cut below k balances P(k) down(k).
// That gives each probability from the two before it, without a subtraction. The sums are
// renormalised at each step, which keeps them in range however steep the distribution is. Where
// down(k) is 0, the shorter lengths are left for ever and their weight becomes 0.
QueueState solve_queue(const IsolatedQueue& queue) {
  const Step empty = step_at(queue, 0);
  QueueState state{0, 0, empty.room[0], empty.room[1]};
  double crossing = empty.up();
  double crossing_next = empty.up_two();
  for (std::size_t length = 1; length <= queue.slots && crossing > 0; ++length) {
    const Step step = step_at(queue, length);
    const double here = crossing / (crossing + step.down());
    const double below = step.down() / (crossing + step.down());
    state.busy = below * state.busy + here;
    state.mean_length = below * state.mean_length + here * static_cast<double>(length);
    state.no_room = below * state.no_room + here * step.room[0];
    state.one_slot = below * state.one_slot + here * step.room[1];
    crossing = below * crossing_next + here * step.up();
    crossing_next = here * step.up_two();
  }
  state.busy = std::min(state.busy, 1.0);  // Rounding can leave it a last digit above.
  return state;
}

}  // namespace crosspoint
