// Lin's (1991) decomposition and iteration, for networks in which a refused packet keeps its slot.
// Each queue is solved alone, from the bids of the queues upstream and the refusals of those
// downstream, until all agree.
#pragma once

#include "models/model.hpp"
#include "models/queueing/queue_chain.hpp"

namespace crosspoint {

/// What the head of a queue meets at one output of the next switch.
struct OutputState {
  double share;       ///< Probability that it bids there.
  QueueState target;  ///< The queue at that output.
  double rival_head;  ///< Probability that the other input holds a head for that output.
};

/// The share of time for which a head sits out the bidding, given the probability that a bid is
/// refused. This is where the models built on the decomposition differ.
using Inactivity = double (*)(double refusal, const std::array<OutputState, 2>& outputs);

/// `at_processors` is the admission rule of a finite processor queue.
Prediction solve_blocking_network(const Scenario& scenario, Inactivity inactivity,
                                  Admission at_processors);

/// The plain decomposition, in which a head bids in every cycle for an output drawn anew.
Prediction solve_decomposition(const Scenario& scenario);
/// Its fit. `refused` is what such a packet is called, as in "a rotated packet".
Fit assess_decomposition(const Scenario& scenario, const std::string& refused);

}  // namespace crosspoint
