// Lin's (1991) decomposition and iteration, for networks in which a refused packet keeps its slot.
// Each queue is solved alone, from the bids of its feeders and the refusals of its targets, until
// all agree.
#pragma once

#include "models/prediction.hpp"
#include "models/queueing/queue_chain.hpp"

namespace crosspoint {

/// What the head of a queue meets at one output of the next switch.
struct Prospect {
  double share;       ///< Probability that it bids there.
  QueueState target;  ///< The queue at that output.
  double rival_head;  ///< Probability that the other feeder holds a head for that output.
};

/// The share of time for which a head sits out the bidding, given the probability that a bid is
/// refused. This is where the models built on the decomposition differ.
using Inactivity = double (*)(double refusal, const std::array<Prospect, 2>& prospects);

/// A head that bids in every cycle, for an output drawn anew.
double never_inactive(double refusal, const std::array<Prospect, 2>& prospects);

Prediction solve_blocking_network(const Scenario& scenario, Inactivity inactivity);

}  // namespace crosspoint
