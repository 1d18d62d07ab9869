// Where the two answers meet: one point, simulated, solved and judged.
#pragma once

#include "campaign/plan.hpp"

namespace crosspoint {

/// Completes `result`: simulates unless it already holds a simulation, and solves the models anew.
/// A simulation or a model that throws gets rows with the status `failed`, and a warning. Only
/// Cancelled passes through.
PointResult run_point(const Scenario& scenario, const Plan& plan, const Execution& execution,
                      PointResult result = {});

/// The plan's models that have predicted the point, if only that it saturates.
std::vector<const Model*> answering_models(const Plan& plan, const PointResult& result);

}  // namespace crosspoint
