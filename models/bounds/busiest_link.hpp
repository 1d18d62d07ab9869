#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// The share of time that the busiest link, module or set of buses would be held if every request
/// offered were carried. Thinking processors count as offering one request per cycle each,
/// which means nothing in an asynchronous system.
double highest_utilization(const Scenario& scenario);

}  // namespace crosspoint
