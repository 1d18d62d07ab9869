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

/// Who wins where, and where each curve saturates; before that, any points without a result.
std::vector<std::string> answer(const Results& results, const Comparer& comparer);

/// All that was found, by subject. Sections without a sentence are left out.
std::vector<Findings> findings(const Results& results, const Comparer& comparer);

/// The first few warnings of the points, and of their versions.
std::vector<std::string> caveats(const Results& results);

/// Which architecture leads where, by how much, and where curves cross, in sentences.
std::vector<std::string> ranking_sentences(const Results& results, const Comparer& comparer);
/// The leaders in one sentence. Empty if there is nothing to compare.
std::optional<std::string> who_wins(const Results& results, const Comparer& comparer);
/// What counts as a tie. Empty if the leaders never tie.
std::optional<std::string> meaning_of_ties(const Results& results, const Comparer& comparer);
/// Which points the ranking leaves out, and why.
std::vector<std::string> unranked_sentences(const Results& results, const Comparer& comparer);

/// Writes the ranking_sentences() under a heading, if there is anything to compare.
void write_ranking(std::ostream& out, const Results& results);

/// What limits the points of each curve.
std::vector<std::string> bottleneck_sentences(const Results& results, const Curves& curves);

/// What limits each curve at its last point, in one sentence.
std::optional<std::string> last_limits(const Results& results, const Curves& curves);

/// Writes the bottleneck_sentences(), and for a single point its busiest components.
void write_bottlenecks(std::ostream& out, const Results& results);

/// Sentences on the models of a solved study, each about all the points that it holds for.
struct Advice {
  Advice(const Study& study, const Plan& plan, const Results& results);

  std::vector<std::string> recommendations;
  std::vector<std::string> warnings;
};

}  // namespace crosspoint
