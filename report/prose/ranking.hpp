#pragma once

#include <ostream>

#include "campaign/results/comparison.hpp"

namespace crosspoint {

/// Which architecture leads where, by how much, and where curves cross, in sentences.
std::vector<std::string> ranking_sentences(const Results& results, const Comparer& comparer);

/// Writes those sentences under a heading, if there is anything to compare.
void write_ranking(std::ostream& out, const Results& results);

}  // namespace crosspoint
