// Each module chooses among the processors as the output of a crossbar does, which is the graph.
// The engines add the contention for the buses.
#include "topologies/kinds/delta.hpp"

namespace crosspoint {

Topology bus_topology() {
  return {.name = "bus",
          .help = "A bus system shares its buses among all processors and modules.",
          .medium = Topology::Medium::buses,
          .shape = single_stage};
}

}  // namespace crosspoint
