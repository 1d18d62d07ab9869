#include <fmt/format.h>

#include <algorithm>

#include "campaign/store/versions.hpp"
#include "report/prose/performance.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

using Sentences = std::vector<std::string>;

Sentences performance(const Results& results, const Curves& curves) {
  const std::vector<std::string> measures = deciding_measures(results);
  Sentences sentences;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    if (const auto sentence = performance_of(results, curves, curve, measures)) {
      sentences.push_back(*sentence);
    }
  }
  return abridged(std::move(sentences), 6, "the charts show every curve");
}

/// The points that the rest of the answer knows nothing of.
std::optional<std::string> missing_points(const Results& results, const Curves& curves) {
  Sentences clauses;
  if (const std::size_t pending = results.count(PointResult::State::pending); pending > 0) {
    clauses.push_back(
        fmt::format("{} of {} points are not done yet", pending, results.points.size()));
  }
  for (const auto& [status, verb] : {std::pair(to_string(Outcome::Status::deadlocked), "deadlocks"),
                                     {to_string(PointResult::State::failed), "has failed"}}) {
    Sentences names;
    std::size_t points = 0;
    for (std::size_t point = 0; point < results.points.size(); ++point) {
      if (const Row* row = results.points[point].find("throughput", simulation_source);
          row != nullptr && row->status == status) {
        add_unique(names, curves.design_name(point));
        ++points;
      }
    }
    if (points > 0) {
      clauses.push_back(fmt::format(
          "the simulation {}{}", verb,
          results.points.size() == 1
              ? ""
              : fmt::format(" at {} ({})", counted(points, "point"), enumeration(names))));
    }
  }
  return clauses.empty() ? std::nullopt : std::optional(capitalised(semicolon_list(clauses)) + ".");
}

}  // namespace

Sentences caveats(const Results& results) {
  std::vector<std::pair<std::string, std::size_t>> warnings;
  for (std::size_t point = 0; point < results.points.size(); ++point) {
    for (const std::string& warning : results.points[point].warnings) {
      warnings.emplace_back(warning, point);
    }
  }
  const Curves curves(results);
  Sentences sentences =
      mapped(version_warnings(results), [](const std::string& warning) { return warning + "."; });
  for (const auto& alike : grouped(warnings, [](const auto& warning) { return warning.first; })) {
    const std::string first = curves.point_name(alike.front().second);
    const std::string others =
        alike.size() > 1 ? " and " + counted(alike.size() - 1, "more point") : "";
    sentences.push_back(fmt::format("Warning{}: {}.",
                                    first.empty() ? "" : fmt::format(" ({}{})", first, others),
                                    alike.front().first));
  }
  return abridged(std::move(sentences), 2, "the command crosspoint show logs them all");
}

Sentences answer(const Results& results, const Comparer& comparer) {
  const Curves& curves = comparer.curves();
  Sentences sentences;
  for (const auto& sentence :
       {missing_points(results, curves), who_wins(results, comparer),
        curves.names.size() > 1 ? performance_of_all(results, curves)
                                : performance_of(results, curves, 0, deciding_measures(results))}) {
    if (sentence) {
      sentences.push_back(*sentence);
    }
  }
  return sentences;
}

std::vector<Findings> findings(const Results& results, const Comparer& comparer) {
  std::vector<Findings> all{{"Performance", performance(results, comparer.curves())},
                            {"Bottleneck", bottleneck_sentences(results, comparer.curves())},
                            {"Which is better", ranking_sentences(results, comparer)}};
  std::erase_if(all, [](const Findings& section) { return section.sentences.empty(); });
  return all;
}

}  // namespace crosspoint
