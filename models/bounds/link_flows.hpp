#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// What to do where the share of each of several paths is not known. That is so for an adaptive
/// choice, and for a fixed one with too many pairs to follow them all.
enum class Unknown {
  even,     ///< Give each output of a switch the same share.
  left_out  ///< Count only what must pass a link, as a bound has to.
};

/// The load on a graph if every request that has a path is carried.
struct LinkFlows {
  std::vector<double> links;    ///< The share of time that each is held.
  std::vector<double> modules;  ///< The requests that each gets.
};

/// `hold` is the time for which a request for each module, or its reply, holds a link.
LinkFlows link_flows(const Scenario& scenario, Direction direction, const std::vector<double>& hold,
                     Unknown unknown);

}  // namespace crosspoint
