// Simulating one scenario until its answer is known: the warm-up, the length and the intervals.
// docs/statistics.md gives the reasons for each rule.
#pragma once

#include "crosspoint/validation/observed_run.hpp"
#include "crosspoint/validation/outcome.hpp"

namespace crosspoint {

/// The ticks after which a run gives up.
std::uint64_t budget_of(const Scenario& scenario);

Outcome simulate(const Scenario& scenario, const Execution& execution = {});

}  // namespace crosspoint
