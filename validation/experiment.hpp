// Simulating one scenario until its answer is known: the warm-up, the length and the intervals.
// docs/theory/statistics.md gives the reasons for each rule.
#pragma once

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"
#include "validation/stopping/budget.hpp"

namespace crosspoint {

Outcome simulate(const Scenario& scenario, const Execution& execution = {});

}  // namespace crosspoint
