#include "topologies/kinds/delta.hpp"

namespace crosspoint {

Topology crossbar_topology() {
  return {.name = "crossbar",
          .help = "A crossbar is one switch.",
          .medium = Topology::Medium::one_switch,
          .shape = single_stage};
}

}  // namespace crosspoint
