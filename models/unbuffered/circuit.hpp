// What the models of networks without buffers share. Each finds a bandwidth, and the rest follows.
#pragma once

#include <functional>

#include "models/assumptions.hpp"
#include "models/unbuffered/crossbar_chain.hpp"

namespace crosspoint {

/// Networks that pass or refuse a request at once: circuits, and unbuffered packet switches.
Accepts needs_no_buffers();
/// Refuses circuits whose processors queue or stall.
Accepts needs_dropped_losers();
/// For a model that drops the losers of a conflict: it is approximate where they repeat instead.
Fit assess_dropping(const Scenario& scenario);

/// Circuits whose processors stall on one request, and repeat it until it is served.
Accepts needs_repeating_circuits();
/// The same on `topology` under uniform traffic.
Accepts needs_uniform_repeats(const std::string& topology);

/// A load, or a think time that a Pacing can express.
Accepts needs_geometric_pauses();
Pacing pacing_of(const Processors& processors);

/// Any memories.service that all modules share.
Accepts needs_one_service();
/// The same, and longer than one cycle.
Accepts needs_slow_service();
/// A service of one cycle counts as geometric.
bool has_geometric_service(const Scenario& scenario);

/// The circuits that a crossbar or buses can hold at once.
std::size_t most_connections(const Scenario& scenario);

/// The measures that follow from `delivered` requests per cycle if every loser is dropped. If the
/// losers of the scenario repeat, acceptance and delay are left out.
Prediction predict_dropping(const Scenario& scenario, double delivered);

/// Mean cycles from an answer until the next request, for processors that stall.
double mean_pause(const Processors& processors, std::size_t processor = 0);

/// The measures that follow from `delivered` requests per cycle if each processor repeats its one
/// request. `pausing` is the mean number of processors that pause, if they differ.
Prediction predict_repeating(const Scenario& scenario, double delivered,
                             std::optional<double> pausing = {});

/// Rate adjustment (Bhuyan, Yang and Agrawal 1989) counts repeats as new requests. At load p, the
/// rate a at which a processor bids then solves a = p / (p + PA (1 - p)), where the acceptance is
/// PA = `bandwidth_at`(a) / (N a).
Prediction predict_rate_adjusted(const Scenario& scenario,
                                 const std::function<double(double)>& bandwidth_at);

}  // namespace crosspoint
