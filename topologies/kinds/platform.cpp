// SimGrid routes the transfers. To everything else, a platform joins all pairs as a crossbar does.
#include "topologies/kinds/delta.hpp"

namespace crosspoint {

Topology platform_topology() {
  return {.name = "platform",
          .help = "A platform is any network that SimGrid can describe.",
          .medium = Topology::Medium::platform,
          .shape = single_stage};
}

}  // namespace crosspoint
