#pragma once

#include <vector>

#include "scenario/scenario.hpp"
#include "sim/clocked/packet_event.hpp"

namespace crosspoint {

/// Every event in the first `cycles` of replication 0, in the order in which they happen.
std::vector<Event> log_events(const Scenario& scenario, Cycle cycles);

}  // namespace crosspoint
