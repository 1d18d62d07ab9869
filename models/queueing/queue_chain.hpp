#pragma once

#include <array>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// One queue cut out of the network (Lin 1991, figures 2.6 and 3.2): in each cycle two inputs bid
/// independently, and a head leaves with a fixed probability.
struct IsolatedQueue {
  std::size_t slots;
  Admission admission;
  std::array<double, 2> bids;
  double departure = 1;
};

/// What the neighbours of a queue see of it in the steady state.
struct QueueState {
  double busy = 0;
  double mean_length = 0;
  double no_room = 0;   ///< Probability that it can take no packet in a cycle.
  double one_slot = 0;  ///< Probability that it can take exactly one.

  /// Equation 2.7: a bid fails when there is no room, or when it loses the last slot to a rival.
  /// Stated in terms of room, it holds under both admission rules.
  double refusal(double rival_bid) const { return no_room + one_slot * rival_bid / 2; }
};

/// Solves the Markov chain of the queue's length, in time proportional to its slots.
QueueState solve_queue(const IsolatedQueue& queue);

}  // namespace crosspoint
