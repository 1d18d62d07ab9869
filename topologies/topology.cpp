#include "topologies/topology.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "topologies/graph.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {

const std::vector<Topology>& Topology::all() {
  static const std::vector<Topology> topologies{
      omega_topology(),    butterfly_topology(), baseline_topology(), shuffle_topology(),
      crossbar_topology(), bus_topology(),       platform_topology(),
  };
  return topologies;
}

Wiring Topology::wiring(const Dimensions& dimensions, Direction direction) const {
  Wiring result = shape != nullptr ? Multistage(shape(dimensions)).wiring(direction)
                                   : wire(dimensions, direction);
  if (!result.graph.is_complete()) {
    throw std::logic_error("the " + std::string(name) + " topology leaves a port without a link");
  }
  return result;
}

Census Topology::census(const Dimensions& dimensions) const {
  Census result{dimensions.processors};
  if (shape != nullptr) {
    // Without building the graph, which may be past the limits that the census is to check.
    const Shape sizes = shape(dimensions);
    for (std::size_t stage = 1; stage <= sizes.stages(); ++stage) {
      result.stages.push_back({sizes.lines(stage - 1), sizes.lines(stage)});
      result.crosspoints += sizes.lines(stage - 1) * sizes.switches[stage - 1].outputs;
    }
    result.most_hops = sizes.stages();
    return result;
  }
  const Wiring built = wiring(dimensions, Direction::requests);
  result.stages.resize(built.graph.stages());
  for (const Graph::Node& node : built.graph.switches()) {
    result.stages[node.stage - 1].inputs += node.size.inputs;
    result.stages[node.stage - 1].outputs += node.size.outputs;
    result.crosspoints += node.size.inputs * node.size.outputs;
  }
  result.longest_delay = std::ranges::max(built.graph.links(), {}, &Graph::Link::delay).delay;
  result.most_hops = built.routing->most_hops();
  return result;
}

std::size_t Census::links() const {
  return std::accumulate(stages.begin(), stages.end(), std::size_t{0},
                         [](std::size_t sum, const Stage& stage) { return sum + stage.outputs; });
}

}  // namespace crosspoint
