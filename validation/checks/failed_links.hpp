// What a result must say of failed links.
#pragma once

#include "scenario/scenario.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Which pairs are cut off, which links were drawn, and whether the routing has changed.
std::vector<std::string> failed_link_warnings(const Scenario& scenario);

/// Adds the measure `cut_off`, where links have failed.
void add_cut_off(const Scenario& scenario, Outcome& outcome);

}  // namespace crosspoint
