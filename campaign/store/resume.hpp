// What a new command can take over from stored results.
#pragma once

#include "campaign/plan.hpp"

namespace crosspoint {

/// A result for each point of `study`, taken from `stored` where that has one. A point is pending
/// unless it already has all that `plan` asks for. Throws InputError if some stored result would
/// have no place.
Results resume(const Study& study, const Plan& plan, Results stored = {});

/// Whether `stored` holds the simulation that `scenario` would give, or one that is longer or has
/// more replications, and `plan` does not ask to recompute it.
bool holds_simulation(const PointResult& stored, const Scenario& scenario, const Plan& plan);

}  // namespace crosspoint
