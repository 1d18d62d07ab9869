// A link depends on another if some packet goes from the one straight on to the other. Full buffers
// can deadlock only where those dependencies form a cycle (Dally and Towles 2004).
#pragma once

#include "topologies/wiring.hpp"

namespace crosspoint {

/// The links of one such cycle in order, or none. It searches the paths, whatever the routing says
/// of itself, and takes no account of classes of channels.
std::vector<std::uint32_t> cycle_of_links(const Wiring& wiring);

/// For each link a number that rises along every path, from 0 for the links of the sources. Where
/// all links lead to later stages, it is the stage that the link leaves. There must be no cycle.
std::vector<std::uint32_t> order_of_links(const Wiring& wiring);

}  // namespace crosspoint
