#pragma once

#include "models/bounds/link_flows.hpp"

namespace crosspoint {

/// link_flows() of the requests, for a network with a shape. Each of its links leads to one range
/// of modules, so this need not visit all pairs.
LinkFlows stage_flows(const Scenario& scenario, const std::vector<double>& hold);

}  // namespace crosspoint
