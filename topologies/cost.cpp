#include "topologies/cost.hpp"

namespace crosspoint {

Cost hardware_cost(const Shape& shape, bool replies) {
  const std::size_t processors = shape.lines(0);
  if (shape.topology == Topology::bus) {
    // The table gives B as the load, but its text N + M, which is what hangs on each bus.
    const std::size_t modules = shape.lines(1);
    return {shape.buses * (processors + modules), modules + 1, processors + modules};
  }
  Cost cost{.bus_load = shape.topology == Topology::crossbar ? processors : 1};
  for (std::size_t stage = 1; stage <= shape.stages(); ++stage) {
    cost.crosspoints += (replies ? 2 : 1) * shape.lines(stage) * shape.switches[stage - 1].inputs;
    cost.arbiters += shape.lines(stage) + (replies ? shape.lines(stage - 1) : 0);
  }
  return cost;
}

}  // namespace crosspoint
