// Intervals for measures that count events, where few or none have happened. The spread of the
// replications then says nothing: sixteen that lost no request agree on a loss of 0 ± 0.
#pragma once

#include "scenario/scenario.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Widens each such interval until it reaches the upper limit of a Poisson count.
void allow_for_rare_events(const Scenario& scenario, Outcome& outcome);

}  // namespace crosspoint
