#pragma once

#include <optional>

#include "scenario/scenario.hpp"
#include "support/conflict.hpp"

namespace crosspoint {

/// What the scenario's timing cannot take, such as half a cycle.
std::optional<Conflict> find_timing_conflict(const Scenario& scenario);

/// The first conflict in a scenario that has all its required keys.
std::optional<Conflict> find_conflict(const Scenario& scenario);

}  // namespace crosspoint
