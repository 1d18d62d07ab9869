// Memory in bytes: what there is, and estimates of what a point takes. bench-speed checks them.
#pragma once

#include "sim/simulation.hpp"

namespace crosspoint {

/// This process's share of the machine's memory or of its control group's, within its limit on
/// address space.
double usable_memory();

/// From now on usable_memory() is one of `processes` equal shares.
void share_memory_among(std::size_t processes);

/// The bytes that a point takes while it is simulated. Queues that are longer than a few packets
/// take more.
double memory_to_simulate(const Scenario& scenario, EngineKind kind);

/// The bytes that the scenario and its results take until the study ends.
double memory_to_keep(const Scenario& scenario);

/// What the packets in long finite queues add to memory_to_simulate().
double memory_of_backlog(const Scenario& scenario, const Counts& counts);

/// "730 MB" or "24.1 GB".
std::string as_size(double bytes);

}  // namespace crosspoint
