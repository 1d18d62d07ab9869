#include "report/text/overview.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "campaign/results/saturation.hpp"
#include "report/prose/scoreboard.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/side_by_side.hpp"
#include "report/text/summary.hpp"
#include "report/text/text_chart.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

void write_paragraphs(std::ostream& out, const std::vector<std::string>& sentences) {
  for (const std::string& sentence : sentences) {
    write_wrapped(out, sentence);
  }
  out << (sentences.empty() ? "" : "\n");
}

void write_scoreboard(std::ostream& out, const Results& results, const Curves& curves,
                      const std::vector<Score>& scores) {
  std::vector<TextColumn> columns = scoreboard(results, curves, scores);
  // Long names of points would push the last column onto lines of its own.
  if (grid_width(columns) > line_width) {
    for (std::string& miss : columns.back().cells) {
      miss.erase(std::min(miss.find(" ("), miss.size()));
    }
  }
  write_grid(out, {columns.front()}, {columns.begin() + 1, columns.end()});
  out << '\n';
}

std::string footer(const Results& results, const Comparer& comparer,
                   const std::vector<Score>& scores) {
  std::vector<std::string> sentences;
  if (!scores.empty() && scores.front().recommended > 0) {
    sentences.emplace_back("A star marks a recommended model.");
  }
  if (const auto ties = meaning_of_ties(results, comparer)) {
    sentences.push_back(*ties);
  }
  sentences.push_back(
      std::ranges::any_of(results.points, &PointResult::simulated)
          ? intervals_sentence(results)
          : "Each value is that of the recommended model, or else of the first that gives it.");
  const auto is_costly = [](const std::string& status) {
    return status == to_string(Prediction::Status::too_costly);
  };
  if (std::ranges::any_of(distinct(results, &Row::status), is_costly)) {
    sentences.emplace_back(
        "A model was too costly to solve at some point; --models with its name solves it.");
  }
  sentences.emplace_back("--tables prints the full tables.");
  return fmt::to_string(fmt::join(sentences, " "));
}

}  // namespace

void write_overview(std::ostream& out, const Results& results,
                    const std::vector<std::string>& measures) {
  const Comparer comparer(results);
  const Curves& curves = comparer.curves();
  write_title(out, results);
  std::vector<std::string> opening = answer(results, comparer);
  if (results.points.size() == 1) {
    write_paragraphs(out, opening);
    write_tables(out, results, measures);
    return;
  }
  if (const auto limits = last_limits(results, curves)) {
    opening.push_back(*limits);
  }
  std::ranges::move(unranked_sentences(results, comparer), std::back_inserter(opening));
  write_paragraphs(out, opening);
  write_side_by_side(out, results, curves, measures);
  if (!measures.empty()) {
    write_chart(out, results, curves,
                std::ranges::count(measures, "delay") > 0 ? "delay" : measures.front());
  }
  write_costs(out, results);
  const std::vector<Score> scores = scores_of(results, curves, measures);
  if (!scores.empty()) {
    write_scoreboard(out, results, curves, scores);
  }
  write_wrapped(out, footer(results, comparer, scores));
}

}  // namespace crosspoint
