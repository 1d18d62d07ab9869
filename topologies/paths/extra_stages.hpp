#pragma once

#include "topologies/topology.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// A network of n stages of square switches, with `extra` more in front of them. These mirror the
/// last ones, so n - 1 of them make a Beneš network.
Wiring with_extra_stages(const Shape& shape, std::size_t extra, Direction direction);

}  // namespace crosspoint
