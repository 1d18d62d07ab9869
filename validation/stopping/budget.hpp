// The least and the most that a run takes, in ticks.
#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// When the results are first looked at.
std::uint64_t first_look(const Scenario& scenario);

/// For an overload whose throughput creeps, because refused requests queue up again.
std::uint64_t shortest_drifting_run(const Scenario& scenario);

/// When a run gives up.
std::uint64_t budget_of(const Scenario& scenario);

}  // namespace crosspoint
