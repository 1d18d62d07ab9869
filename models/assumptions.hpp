// The vocabulary in which models state what they need.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "models/model.hpp"

namespace crosspoint {

struct Need {
  bool met;
  std::string what;
};

/// `otherwise`, unless a need is unmet or the scenario departs from the default of a key that is
/// not among `known_keys`. Sizes, arbiters, patterns and the sections `run` and `observe` are known
/// to all; a trace fits none.
Fit fit_if(const Scenario& scenario, std::initializer_list<Need> needs,
           std::vector<std::string_view> known_keys, Fit otherwise);

/// Lin's networks of `kind`: 2x2 switches with finite output queues, fed by Bernoulli sources.
Fit fit_lin_network(const Scenario& scenario, Chosen<SwitchKind> kind, Fit otherwise);

/// Networks that pass or refuse a request at once: circuits, and unbuffered packet switches. Exact
/// where the losers are dropped, and approximate where they repeat.
Fit fit_without_buffers(const Scenario& scenario, std::initializer_list<Need> needs);

/// Circuits whose processors stall on one request and repeat it.
Fit fit_repeating(const Scenario& scenario, std::initializer_list<Need> needs, Fit otherwise);

/// The same under uniform traffic.
Fit fit_repeating_circuit(const Scenario& scenario, Need topology, Fit otherwise);

/// Uniform traffic, with one load or think time for all processors.
bool is_uniformly_loaded(const Scenario& scenario);

Need is_asynchronous(const Scenario& scenario);
Need is_topology(const Scenario& scenario, Chosen<Topology> topology);
Need has_one_load(const Scenario& scenario);
Need has_pattern(const Scenario& scenario, const std::string& pattern);
/// Two stages or more of the same k x k switch.
Need has_square_stages(const Scenario& scenario);

}  // namespace crosspoint
