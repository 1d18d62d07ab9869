#pragma once

#include <ostream>

#include "campaign/results/comparison.hpp"

namespace crosspoint {

/// A row per difference, and then one per crossing.
Table comparison_table(const Results& results, const std::vector<std::string>& measures);

/// Writes the differences and the ranking for people.
void write_comparison(std::ostream& out, const Results& results,
                      const std::vector<std::string>& measures);

}  // namespace crosspoint
