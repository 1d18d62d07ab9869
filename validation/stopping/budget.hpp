// The least and the most that a run takes, in ticks.
#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// The tick at which the results are first looked at.
std::uint64_t first_look(const Scenario& scenario);

/// The least length of an overloaded run whose throughput creeps, because refused requests queue up
/// again.
std::uint64_t shortest_drifting_run(const Scenario& scenario);

/// The tick at which a run gives up.
std::uint64_t budget_of(const Scenario& scenario);

}  // namespace crosspoint
