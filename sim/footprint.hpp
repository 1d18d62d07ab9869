// Memory in bytes: what there is, and estimates of what a point takes. bench-speed checks them.
#pragma once

#include "sim/simulation.hpp"

namespace crosspoint {

/// This process's share of the machine's memory or of its control group's, within its limit on
/// address space.
double usable_memory();

/// From now on that share is one of `processes` equal ones.
void share_memory_among(std::size_t processes);

/// For as long as a point is simulated. Queues that are longer than a few packets take more.
double memory_to_simulate(const Scenario& scenario, EngineKind kind);

/// For the scenario and its results, until the study ends.
double memory_to_keep(const Scenario& scenario);

/// What the packets in long finite queues add to memory_to_simulate().
double memory_of_backlog(const Scenario& scenario, const Counts& counts);

/// "730 MB" or "24.1 GB".
std::string as_size(double bytes);

}  // namespace crosspoint
