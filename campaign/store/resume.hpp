// What a new command can take over from stored results.
#pragma once

#include "campaign/plan.hpp"

namespace crosspoint {

/// A result for each point of `study`: the stored one where there is one, and pending unless that
/// is all that `plan` asks for. Throws InputError if some of `stored` would have no place in them.
Results resume(const Study& study, const Plan& plan, Results stored = {});

/// Whether `stored` holds the simulation that `scenario` would give, or one that is longer or has
/// more replications, and `plan` does not ask to recompute it.
bool holds_simulation(const PointResult& stored, const Scenario& scenario, const Plan& plan);

}  // namespace crosspoint
