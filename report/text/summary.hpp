#pragma once

#include <ostream>

#include "campaign/results/results.hpp"

namespace crosspoint {

/// The results for people: for each of `measures` a line per point, with the simulation and each
/// model beside it. A single point gets a line per measure instead. The measures must be present.
/// With `busiest_only`, a single point shows only a few of many links or modules.
void write_summary(std::ostream& out, const Results& results,
                   const std::vector<std::string>& measures, bool busiest_only = true);

}  // namespace crosspoint
