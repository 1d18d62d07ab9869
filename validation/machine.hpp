// What validation needs to know of a machine of banks, in place of what it asks of a network.
#pragma once

#include "validation/intervals/rare_events.hpp"
#include "validation/scales/rare_outcomes.hpp"

namespace crosspoint {

/// Whether some service, branch or choice of a component is drawn at random.
bool is_random(const Machine& machine);
void add_machine_choices(const Machine& machine, RareOutcomes& outcomes);
Servers machine_servers(const Machine& machine);
/// The ticks after which a run gives up by default.
std::uint64_t machine_budget(const Machine& machine);

}  // namespace crosspoint
