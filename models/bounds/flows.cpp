#include "models/bounds/flows.hpp"

#include <map>
#include <utility>

namespace crosspoint {

std::vector<double> link_flows(const Wiring& wiring,
                               const std::function<double(std::size_t, std::size_t)>& rate) {
  const Graph& graph = wiring.graph;
  std::vector<double> flows(graph.links().size());
  // The flow for one destination moves through the network as a wave, a hop at a time.
  std::map<std::size_t, double> at_switches;
  const auto carry = [&](std::size_t link, double flow) {
    flows[link] += flow;
    if (const Graph::Port end = graph.links()[link].to; !end.is_terminal() && flow > 0) {
      at_switches[end.node] += flow;
    }
  };
  for (std::size_t destination = 0; destination < graph.destinations(); ++destination) {
    for (std::size_t source = 0; source < graph.sources(); ++source) {
      carry(source, rate(source, destination));
    }
    while (!at_switches.empty()) {
      for (const auto& [node, flow] : std::exchange(at_switches, {})) {
        const auto outputs = wiring.routing->outputs(node, destination);
        for (const std::uint32_t output : outputs) {
          carry(graph.link_from(node, output), flow / static_cast<double>(outputs.size()));
        }
      }
    }
  }
  return flows;
}

}  // namespace crosspoint
