#pragma once

#include <ostream>

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// The leading_reading() of each point. Curves stand side by side, in a table for each measure;
/// where the points differ in one thing only, the measures do. A throughput that only repeats the
/// load is left out.
void write_side_by_side(std::ostream& out, const Results& results, const Curves& curves,
                        std::vector<std::string> measures);

}  // namespace crosspoint
