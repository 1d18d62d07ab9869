#pragma once

#include "scenario/traffic/traffic_parts.hpp"

namespace crosspoint {

/// LinkFlows::links of the requests, for a network with a shape. Each of its links leads to one
/// range of modules, so this need not visit all pairs.
std::vector<double> stage_flows(const Scenario& scenario, const TrafficParts& parts,
                                const std::vector<double>& hold);

}  // namespace crosspoint
