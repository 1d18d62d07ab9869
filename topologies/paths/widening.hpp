#pragma once

#include "topologies/dimensions.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// The network with its links dilated, and in parallel copies (Kruskal and Snir 1983). The outputs
/// that its routing gives must be neighbours.
Wiring widened(Wiring plain, const Dimensions& dimensions);

}  // namespace crosspoint
