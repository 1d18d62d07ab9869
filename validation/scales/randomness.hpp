#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// Whether more than one outcome is possible.
bool has_choice(const std::vector<double>& probabilities);
bool varies(const std::optional<Time>& time);

/// Whether a scenario draws its requests or their times at random. Its arbiters do not count.
bool has_random_workload(const Scenario& scenario);

}  // namespace crosspoint
