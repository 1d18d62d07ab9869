#include "models/assumptions.hpp"

#include <algorithm>

#include "scenario/keys/keys.hpp"

namespace crosspoint {

Fit fit_if(const Scenario& scenario, std::initializer_list<Need> needs,
           std::vector<std::string_view> known_keys, Fit otherwise) {
  if (scenario.traffic.replayed()) {
    return Fit::none("needs random traffic, not a trace");
  }
  for (const auto& [met, what] : needs) {
    if (!met) {
      return Fit::none("needs " + what);
    }
  }
  known_keys.insert(
      known_keys.end(),
      {"network.topology", "network.radix", "network.stages", "network.buses", "network.arbiter",
       "processors.count", "processors.load", "memories.count", "traffic.pattern",
       "traffic.fraction", "traffic.module", "traffic.bias", "traffic.file", "observe.", "run."});
  if (const Key* key = first_key_beyond(scenario, known_keys)) {
    return Fit::none("does not model " + describe(*key, scenario));
  }
  return otherwise;
}

Fit fit_lin_network(const Scenario& scenario, Chosen<SwitchKind> kind, Fit otherwise) {
  const Network& network = scenario.network;
  const std::string switches =
      to_label(find_key("network.switch")->field.get({.network = {.switch_kind = kind}})) +
      " switches";
  return fit_if(
      scenario,
      {{network.packet_switches() && network.switch_kind == kind, switches},
       {!scenario.is_machine() && scenario.shape().all_switches_are({2, 2}), "2x2 switches"},
       {network.slots() != unbounded, "finite buffers"},
       {network.arbiter == "random", "random arbiters"}},
      {"network.switch", "network.buffer", "network.admission", "network.routing",
       "processors.queue"},
      std::move(otherwise));
}

Fit fit_without_buffers(const Scenario& scenario, std::initializer_list<Need> needs) {
  const Network& network = scenario.network;
  if (network.buffered() || (network.packets() && network.on_buses())) {
    return Fit::none("needs circuit switching or unbuffered switches");
  }
  if (network.packets()) {
    return fit_if(scenario, needs, {"network.switch", "processors.queue"}, Fit::exact());
  }
  return fit_if(scenario, needs,
                {"network.switching", "processors.queue", "processors.outstanding"},
                scenario.processors.retains()
                    ? Fit::approximate("drops the losers, which here repeat their requests")
                    : Fit::exact());
}

Fit fit_repeating(const Scenario& scenario, std::initializer_list<Need> needs, Fit otherwise) {
  if (scenario.network.packets() || scenario.processors.most_outstanding() != 1) {
    return Fit::none(scenario.network.packets() ? "needs circuit switching"
                                                : "needs one outstanding request per processor");
  }
  return fit_if(scenario, needs,
                {"network.switching", "processors.outstanding", "processors.think"},
                std::move(otherwise));
}

Fit fit_repeating_circuit(const Scenario& scenario, Need topology, Fit otherwise) {
  return fit_repeating(
      scenario,
      {std::move(topology),
       {scenario.processors.think || has_one_load(scenario).met, "one load for all processors"},
       has_pattern(scenario, "uniform")},
      std::move(otherwise));
}

bool is_uniformly_loaded(const Scenario& scenario) {
  return scenario.traffic.pattern == "uniform" && scenario.processors.load.size() <= 1;
}

Need is_asynchronous(const Scenario& scenario) {
  return {!scenario.network.clocked(), "asynchronous timing"};
}

Need is_topology(const Scenario& scenario, Chosen<Topology> topology) {
  const Value name = find_key("network.topology")->field.get({.network = {.topology = topology}});
  return {scenario.network.topology == topology, "the " + to_label(name) + " topology"};
}

Need has_one_load(const Scenario& scenario) {
  const auto& loads = scenario.processors.load;
  return {scenario.load_driven() &&
              std::ranges::adjacent_find(loads, std::not_equal_to{}) == loads.end(),
          "one load for all processors"};
}

Need has_pattern(const Scenario& scenario, const std::string& pattern) {
  return {scenario.traffic.pattern == pattern, pattern + " traffic"};
}

Need has_square_stages(const Scenario& scenario) {
  const Shape shape = scenario.is_machine() ? Shape{} : scenario.shape();
  const std::size_t radix = shape.stages() > 1 ? shape.switches.front().inputs : 0;
  return {radix > 1 && shape.all_switches_are({radix, radix}),
          "several stages of the same square switch"};
}

}  // namespace crosspoint
