// The parts from which models build their Model::accepts. A part called needs_... refuses with
// words of its own; a value that no part names gets "does not model key = value". The needs are
// checked in order, so one that reads Scenario::shape() comes after one that limits the topology.
#pragma once

#include "models/model.hpp"

namespace crosspoint {

/// Refuses with "needs `what`".
Accepts needs(const ScenarioTest& test, const std::string& what);
Accepts needs_words(std::string_view key, const Words& words, const std::string& what);

/// Any sizes, loads and parameters of a pattern, and the sections `run` and `observe`.
Accepts takes_common_keys();
/// Refuses a trace, and takes the common keys.
Accepts needs_random_traffic();
Accepts needs_pattern(const std::string& pattern);
/// For a model that reads the traffic only through its matrix.
Accepts takes_any_matrix();
Accepts needs_one_load();
/// One load for all processors, or else a think time, which they always share.
Accepts needs_alike_processors();

Accepts needs_topology(const std::string& topology);
/// The topologies with several stages and one path from each processor to each module.
Words delta_topologies();
Words delta_or_crossbar();
/// Two stages or more of the same k x k switch. The model names the topologies.
Accepts needs_square_stages();
/// The arbiters that always grant some request, and starve none.
Words fair_arbiters();
/// For a model that assumes random arbiters. The catalogue extends it by with_fair_arbiters().
Accepts needs_random_arbiters();
/// Lets a model that names only the random arbiter take the other fair ones too, as approximate.
Model with_fair_arbiters(Model model);
/// The arbiters that always grant some request, for a model to which it does not matter which.
Accepts takes_work_conserving_arbiters();

/// Clocked packet switches with buffers of any size, under either admission rule.
Accepts takes_packet_switches(const Words& switches, const Words& bufferings);
Accepts needs_single_buffers();
/// Lin's networks: 2x2 `switches` with finite output queues, fed by Bernoulli sources. It leaves
/// network.routing to the model.
Accepts needs_lin_network(const Words& switches);
Accepts takes_tag_or_renewal();
Accepts needs_tag_routing(const std::string& because);

/// For the bounds and costs: clocked networks with any graph, and all that they can carry besides
/// programs and traces. It leaves network.routing to the model.
Accepts takes_clocked_networks();

bool has_2x2_switches(const Scenario& scenario);
bool has_one_load(const Scenario& scenario);
/// Uniform traffic, with one load or think time for all processors.
bool is_uniformly_loaded(const Scenario& scenario);

}  // namespace crosspoint
