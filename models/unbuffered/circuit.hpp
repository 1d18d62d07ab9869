// What the models of networks without buffers share. Each finds a bandwidth, and the rest follows.
#pragma once

#include <functional>

#include "models/numerics/root.hpp"
#include "models/prediction.hpp"

namespace crosspoint {

/// 1 - (1 - p)^n, accurate also for a tiny p and a large n.
double at_least_one(double p, double n);

/// The measures that follow from `bandwidth` if every loser is dropped. Where losers repeat, only
/// those that do not depend on that.
Prediction predict_dropping(const Scenario& scenario, double bandwidth);

/// Mean cycles from an answer until the next request, for processors that stall.
double mean_pause(const Processors& processors, std::size_t processor = 0);

/// The measures that follow from `bandwidth` if each processor repeats its one request.
/// `pausing` is the mean number of processors that pause, if they differ.
Prediction predict_repeating(const Scenario& scenario, double bandwidth,
                             std::optional<double> pausing = {});

/// Rate adjustment (Bhuyan, Yang and Agrawal 1989): repeats
/// count as new requests, so the rate a at which a processor bids solves a = p / (p + PA (1 - p)),
/// with the acceptance PA = `bandwidth_at`(a) / (N a).
Prediction predict_rate_adjusted(const Scenario& scenario,
                                 const std::function<double(double)>& bandwidth_at);

}  // namespace crosspoint
