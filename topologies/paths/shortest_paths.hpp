#pragma once

#include "topologies/dimensions.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// The table has an entry for each pair of switches.
inline constexpr std::size_t most_searched_switches = 4096;

/// Gives any graph a routing along the shortest paths that avoid the `failed` links, and notes the
/// pairs that have none. A path is shorter if its links' delays are, and else if it has fewer.
void route_by_search(Wiring& wiring, const std::vector<bool>& failed, const Dimensions& dimensions);

}  // namespace crosspoint
