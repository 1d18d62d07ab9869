#pragma once

#include "scenario/scenario.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Names a signal whose initial stock the measured time still lives on, if there is one. Its takers
/// run faster until the stock is gone, and nothing else shows that this is no steady state.
std::optional<std::string> draining_signal(const Scenario& scenario, const Outcome& outcome);

}  // namespace crosspoint
