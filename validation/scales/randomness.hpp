#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// Whether a scenario draws its requests or their times at random. Its arbiters do not count.
bool has_random_workload(const Scenario& scenario);

}  // namespace crosspoint
