// The models' scores in words, for the terminal and for the report alike.
#pragma once

#include "campaign/results/scores.hpp"
#include "report/text/text_grid.hpp"

namespace crosspoint {

/// A line for each of `scores`, of which there must be some. A star marks the recommended models.
std::vector<TextColumn> scoreboard(const Results& results, const Curves& curves,
                                   const std::vector<Score>& scores);

/// How the recommended models have fared, or else the first of `scores`.
std::string best_model_sentence(const Results& results, const Curves& curves,
                                const std::vector<Score>& scores);

}  // namespace crosspoint
