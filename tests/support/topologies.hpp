// Topologies that the product does not have. They hold the engines, the bounds and the cost to
// graphs that nobody wrote them for.
#pragma once

#include "topologies/topology.hpp"

namespace crosspoint {

/// A row of switches, each with a processor and a module, and with a link each way between
/// neighbours. Its paths differ in length, and its links form cycles.
const Topology& chain_topology();

/// The same, but the links between switches 0 and 1 take 5 cycles and have 7 slots.
const Topology& uneven_chain_topology();

/// Two processors and two modules on one 2x2 switch. Processor 0 comes to it through a switch more,
/// by either of two links, of which the second takes 9 cycles. Replies have only the one switch.
const Topology& detour_topology();

/// The omega network, known only as a graph.
const Topology& omega_graph_topology();

}  // namespace crosspoint
