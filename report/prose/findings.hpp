#pragma once

#include "campaign/results/comparison.hpp"

namespace crosspoint {

struct Findings {
  std::string heading;
  std::vector<std::string> sentences;
};

/// What a reader should know first. Sections without a sentence are left out.
std::vector<Findings> findings(const Results& results, const Comparer& comparer);

}  // namespace crosspoint
