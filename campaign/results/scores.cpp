#include "campaign/results/scores.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "campaign/results/saturation.hpp"
#include "models/prediction.hpp"

namespace crosspoint {
namespace {

/// Enters one point, and gives the model's verdict there, if it has one.
std::optional<Verdict> enter(Score& score, const PointResult& point, std::size_t index,
                             const std::vector<std::string>& measures) {
  std::set<std::string> verdicts;
  bool saturates = false;
  for (const std::string& measure : measures) {
    if (const Row* row = point.find(measure, score.model)) {
      verdicts.insert(verdict_of(*row, point));
      saturates = row->has_status(Prediction::Status::saturated);
      if (row->error && (!score.worst || std::abs(*row->error) > std::abs(score.worst->share))) {
        score.worst = {*row->error, measure, index};
      }
    }
  }
  score.recommended += point.recommended == score.model ? 1 : 0;
  if (verdicts.contains(to_string(Verdict::outside))) {
    ++score.outside;
    score.missed_saturation += is_saturated(point) && !saturates ? 1 : 0;
    score.false_saturation += !is_saturated(point) && saturates ? 1 : 0;
    return Verdict::outside;
  }
  for (const Verdict verdict : {Verdict::undecided, Verdict::within}) {
    if (verdicts.contains(to_string(verdict))) {
      ++(verdict == Verdict::within ? score.within : score.undecided);
      return verdict;
    }
  }
  return std::nullopt;
}

Score score_of(const std::string& model, const Results& results, const Curves& curves,
               const std::vector<std::string>& measures) {
  Score score{model};
  std::map<double, bool> all_within;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    if (const auto verdict = enter(score, results.points[index], index, measures)) {
      all_within.try_emplace(curves.x[index], true).first->second &= verdict == Verdict::within;
    }
  }
  for (auto place = all_within.begin(); place != all_within.end() && place->second; ++place) {
    score.holds_up_to = place->first;
  }
  return score;
}

}  // namespace

std::string verdict_of(const Row& row, const PointResult& point) {
  const bool both_saturate = row.source != simulation_source && row.verdict.empty() && !row.value &&
                             row.has_status(Prediction::Status::saturated) && point.simulated() &&
                             is_saturated(point);
  if (!both_saturate) {
    return row.verdict;
  }
  return to_string(cast_doubt(point.warnings) ? Verdict::undecided : Verdict::within);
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
