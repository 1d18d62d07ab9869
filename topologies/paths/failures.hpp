#pragma once

#include <set>

#include "topologies/dimensions.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// The cables that network.failed_links names or draws in the network of the requests. Throws
/// Unbuildable for a link that does not exist.
std::set<std::uint32_t> failed_cables(const Wiring& requests, const Dimensions& dimensions);

/// For each link, whether it is on one of the `cables`.
std::vector<bool> links_on(const Graph& graph, const std::set<std::uint32_t>& cables);

/// Takes the paths over `failed` links out of the routing, and notes the pairs that have no other.
void avoid_failed_links(Wiring& wiring, const std::vector<bool>& failed);

/// Notes that all sources at a switch are cut off from a destination.
void cut_off_at(Wiring& wiring, std::size_t node, std::size_t destination);

}  // namespace crosspoint
