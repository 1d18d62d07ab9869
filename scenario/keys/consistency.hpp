#pragma once

#include <optional>

#include "scenario/scenario.hpp"
#include "support/conflict.hpp"

namespace crosspoint {

/// What the scenario's timing cannot take, such as half a cycle.
std::optional<Conflict> find_timing_conflict(const Scenario& scenario);

/// The first conflict in a scenario that has all its required keys.
std::optional<Conflict> find_conflict(const Scenario& scenario);

/// The part of that which concerns the topology. It builds the graph, and refuses one that can
/// deadlock.
std::optional<Conflict> find_topology_conflict(const Scenario& scenario);

}  // namespace crosspoint
