// What every correct result satisfies. Each law ties together things that are counted apart, so a
// run that has not reached its steady state breaks one, and so does a fault in an engine.
#pragma once

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// A warning if a replication holds more or fewer packets than it should. This needs no steady
/// state.
std::optional<std::string> broken_conservation(const Scenario& scenario,
                                               std::span<const Tally> replications);

/// A warning for each law of the steady state that `outcome`, measured over `window`, contradicts
/// beyond its interval and beyond doubt. A saturated outcome has no steady state, and gets none.
std::vector<std::string> broken_laws(const Scenario& scenario, const Outcome& outcome,
                                     const Window& window);

}  // namespace crosspoint
