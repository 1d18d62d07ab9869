#include "campaign/results/scores.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "campaign/results/saturation.hpp"
#include "models/prediction.hpp"

namespace crosspoint {
namespace {

void note_error(Score& score, const Row& row, std::size_t point) {
  if (row.error && (!score.worst || std::abs(*row.error) > std::abs(score.worst->share))) {
    score.worst = {*row.error, row.measure, point};
  }
}

/// Enters one point, and gives the model's verdict there, if it has one.
std::optional<Verdict> enter(Score& score, const std::string& model, const PointResult& point,
                             std::size_t index, const std::vector<std::string>& measures) {
  std::set<std::string> verdicts;
  bool saturates = false;
  for (const std::string& measure : measures) {
    if (const Row* row = point.find(measure, model)) {
      verdicts.insert(verdict_of(*row, point));
      saturates = row->has_status(Prediction::Status::saturated);
      note_error(score, *row, index);
    }
  }
  score.recommended += point.recommended == model ? 1 : 0;
  if (verdicts.contains(to_string(Verdict::outside))) {
    ++score.outside;
    score.missed_saturation += is_saturated(point) && !saturates ? 1 : 0;
    score.false_saturation += !is_saturated(point) && saturates ? 1 : 0;
    return Verdict::outside;
  }
  for (const Verdict verdict : {Verdict::undecided, Verdict::within}) {
    if (verdicts.contains(to_string(verdict))) {
      ++(verdict == Verdict::within ? score.within : score.undecided);
      score.both_saturate += verdict == Verdict::within && saturates && is_saturated(point) ? 1 : 0;
      return verdict;
    }
  }
  return std::nullopt;
}

}  // namespace

Score score_of(const std::string& model, const Results& results, const Curves& curves,
               const std::vector<std::string>& measures) {
  Score score{model};
  std::map<double, bool> all_within;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    if (const auto verdict =
            enter(score, model.empty() ? point.recommended : model, point, index, measures)) {
      all_within.try_emplace(curves.x[index], true).first->second &= verdict == Verdict::within;
    }
  }
  for (auto place = all_within.begin(); place != all_within.end() && place->second; ++place) {
    score.holds_up_to = place->first;
  }
  return score;
}

std::string verdict_of(const Row& row, const PointResult& point) {
  const bool says_only_saturated = row.source != simulation_source && !row.value &&
                                   row.has_status(Prediction::Status::saturated);
  if (!row.verdict.empty() || !says_only_saturated || !point.simulated()) {
    return row.verdict;
  }
  const Row* measured = point.find(row.measure, simulation_source);
  const bool is_steady = measured != nullptr && (measured->has_status(Outcome::Status::converged) ||
                                                 measured->has_status(Outcome::Status::fixed));
  if (cast_doubt(point.warnings) || !(is_steady || is_saturated(point))) {
    return to_string(Verdict::undecided);
  }
  return to_string(is_steady ? Verdict::outside : Verdict::within);
}

std::vector<Score> scores_of(const Results& results, const Curves& curves,
                             const std::vector<std::string>& measures) {
  std::vector<Score> scores;
  for (const std::string& source : distinct(results, &Row::source)) {
    if (Score score = score_of(source, results, curves, measures); score.judged() > 0) {
      scores.push_back(std::move(score));
    }
  }
  std::ranges::stable_sort(scores, std::greater{}, [](const Score& score) {
    return std::pair(score.recommended,
                     static_cast<double>(score.within) / static_cast<double>(score.judged()));
  });
  return scores;
}

}  // namespace crosspoint
