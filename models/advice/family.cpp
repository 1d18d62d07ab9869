#include "models/advice/family.hpp"

#include <algorithm>
#include <array>

#include "models/network/queueing_network.hpp"

namespace crosspoint {

const std::vector<Family>& Family::all() {
  using S = const Scenario&;
  static const std::vector<Family> families{
      {"machines", [](S s) { return s.is_machine(); }},
      {"platforms", [](S s) { return s.network.on_platform(); }},
      {"traces", [](S s) { return s.traffic.replayed(); }},
      {"programs", [](S s) { return s.programmed(); }},
      {"asynchronous buses", [](S s) { return !s.network.clocked() && s.network.on_buses(); }},
      {"asynchronous circuits", [](S s) { return s.network.asynchronous_circuits(); }},
      {"asynchronous switches", [](S s) { return !s.network.clocked(); }},
      {"clocked buses", [](S s) { return s.network.on_buses(); }},
      {"circuits", [](S s) { return !s.network.packets(); }},
      {"hierarchies", [](S s) { return s.network.has_wires(); }},
      {"routers", [](S s) { return s.network.wormhole(); }},
      {"unbuffered switches", [](S s) { return !s.network.buffered(); }},
      {"turn-back switches", [](S s) { return s.network.switch_kind == "turn-back"; }},
      {"rotating switches", [](S s) { return s.network.switch_kind == "rotating"; }},
      {"matched queues", [](S s) { return s.network.has_allocators(); }},
      {"pooled queues",
       [](S s) { return s.network.has_crosspoint_buffers() || s.network.buffering == "shared"; }},
      {"input queues", [](S s) { return s.network.input_buffered(); }},
      {"output queues", [](S /*s*/) { return true; }}};
  return families;
}

const Family& family_of(const Scenario& scenario) {
  return *std::ranges::find_if(Family::all(),
                               [&](const Family& family) { return family.includes(scenario); });
}

std::string to_string(Regime regime) {
  // In the order of the enumeration.
  constexpr std::array words{"under light load", "near saturation", "under heavy load with losses",
                             "with stalling processors", "at saturation"};
  return words.at(static_cast<std::size_t>(regime));
}

std::vector<Regime> possible_regimes(const Scenario& scenario) {
  if (scenario.is_machine() || scenario.processors.stalls()) {
    return {Regime::stalling};
  }
  return {Regime::light, scenario.can_lose() ? Regime::lossy : Regime::near_saturation};
}

Regime regime_of(const Scenario& scenario) {
  const std::vector<Regime> regimes = possible_regimes(scenario);
  // Renewal routing changes a congested network, but not the load at which congestion begins.
  Scenario tagged = scenario;
  tagged.network.routing = Routing::tag;
  return regimes.size() > 1 && takes_more_load(tagged, 1 / light_load) ? regimes.front()
                                                                       : regimes.back();
}

}  // namespace crosspoint
