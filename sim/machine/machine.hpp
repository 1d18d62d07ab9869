// The simulator's answers for a machine of banks, which has no network, workload or wiring.
#pragma once

#include "sim/footprint.hpp"
#include "sim/ticks.hpp"

namespace crosspoint {

/// One replication, component by component; see docs/event-rules.md.
std::unique_ptr<Engine> make_machine_engine(const Scenario& scenario, std::size_t replication);

Pace machine_pace(const Machine& machine);
SystemSize machine_size(const Machine& machine, const Observation& observe);

}  // namespace crosspoint
