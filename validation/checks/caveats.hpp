#pragma once

#include "scenario/scenario.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Adds warnings for what the numbers of a finished run would not show by themselves.
void add_caveats(const Scenario& scenario, Outcome& outcome);

}  // namespace crosspoint
