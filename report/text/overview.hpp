#pragma once

#include <ostream>

#include "campaign/results/results.hpp"

namespace crosspoint {

/// The results at a glance: the answer, `measures` with the curves side by side, a chart, and a
/// line for each model. A single point gets the answer and then its full table.
void write_overview(std::ostream& out, const Results& results,
                    const std::vector<std::string>& measures);

}  // namespace crosspoint
