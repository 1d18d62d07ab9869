#pragma once

#include <functional>
#include <vector>

#include "topologies/graph.hpp"

namespace crosspoint {

/// The rate on each link of a graph, if each source sends `rate(source, destination)` to each
/// destination and nothing is lost. Where a switch has several ways on, each takes an equal share.
std::vector<double> link_flows(const Wiring& wiring,
                               const std::function<double(std::size_t, std::size_t)>& rate);

}  // namespace crosspoint
