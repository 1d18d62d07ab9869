// What results mean, in sentences.
#pragma once

#include <ostream>

#include "campaign/plan.hpp"
#include "campaign/results/comparison.hpp"

namespace crosspoint {

struct Findings {
  std::string heading;
  std::vector<std::string> sentences;
};

/// What a reader should know first. Sections without a sentence are left out.
std::vector<Findings> findings(const Results& results, const Comparer& comparer);

/// Which architecture leads where, by how much, and where curves cross, in sentences.
std::vector<std::string> ranking_sentences(const Results& results, const Comparer& comparer);

/// Writes those sentences under a heading, if there is anything to compare.
void write_ranking(std::ostream& out, const Results& results);

/// What limits the points of each curve.
std::vector<std::string> bottleneck_sentences(const Results& results, const Curves& curves);

/// Writes those sentences, and for a single point its busiest components.
void write_bottlenecks(std::ostream& out, const Results& results);

/// Sentences on the models of a solved study, each about all the points that it holds for.
struct Advice {
  Advice(const Study& study, const Plan& plan, const Results& results);

  std::vector<std::string> recommendations;
  std::vector<std::string> warnings;
};

}  // namespace crosspoint
