#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// Whether a scenario draws its requests or their times at random. Its arbiters do not count.
bool has_random_workload(const Scenario& scenario);

/// Whether it replays a trace and leaves nothing to chance, so that all replications are the same.
bool is_fixed_replay(const Scenario& scenario);

}  // namespace crosspoint
