#include "sim/clocked/switches/switch_ports.hpp"

#include <algorithm>

namespace crosspoint {
namespace {

Side side_of(const Graph& graph, std::pair<std::size_t, std::size_t> switches,
             std::size_t SwitchSize::*ports) {
  std::size_t most = 1;
  for (std::size_t node = switches.first; node < switches.second; ++node) {
    most = std::max(most, graph.switches()[node].size.*ports);
  }
  return {switches.second - switches.first, most};
}

}  // namespace

SwitchPorts::SwitchPorts(const Graph& graph, std::pair<std::size_t, std::size_t> switches)
    : graph_(&graph),
      first_switch_(switches.first),
      inputs_(side_of(graph, switches, &SwitchSize::inputs)),
      outputs_(side_of(graph, switches, &SwitchSize::outputs)),
      input_links_(inputs_.size(), no_link),
      output_links_(outputs_.size(), no_link) {
  const auto is_ours = [&](Graph::Port port) {
    return port.node >= switches.first && port.node < switches.second;
  };
  for (std::uint32_t number = 0; const Graph::Link& link : graph.links()) {
    if (is_ours(link.to)) {
      input_links_[input_at(link.to)] = number;
    }
    if (is_ours(link.from)) {
      output_links_[output_at(link.from)] = number;
    }
    ++number;
  }
}

}  // namespace crosspoint
