#include "report/prose/scoreboard.hpp"

#include <fmt/format.h>

#include "campaign/results/comparison.hpp"
#include "report/prose/wording.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

std::string where_it_holds(const Score& score, const Curves& curves) {
  if (score.within == score.judged()) {
    return "holds";
  }
  if (score.outside == 0) {
    return score.within > 0 ? "partly undecided" : "undecided";
  }
  if (score.holds_up_to && !curves.axis.empty()) {
    return "holds up to " + curves.place(*score.holds_up_to);
  }
  return score.within > 0 ? "holds in part" : "does not hold";
}

/// A wrong word on saturation is worse than any error that has a size.
std::string worst_miss(const Score& score, const Curves& curves) {
  const std::string error = score.worst ? signed_percent(score.worst->share) + " in " +
                                              measure_in_words(score.worst->measure)
                                        : "";
  const std::string also = error.empty() ? "" : "; " + error;
  if (score.missed_saturation > 0) {
    return "misses saturation" + also;
  }
  if (score.false_saturation > 0) {
    return "saturates falsely" + also;
  }
  if (!score.worst && score.both_saturate > 0) {
    return "none; it only says that it saturates";
  }
  const std::string where = score.worst ? curves.point_name(score.worst->point) : "";
  return error + (where.empty() ? "" : " (" + where + ")");
}

}  // namespace

std::vector<TextColumn> scoreboard(const Results& results, const Curves& curves,
                                   const std::vector<Score>& scores) {
  return {{"model", mapped(scores,
                           [](const Score& score) {
                             return score.model + (score.recommended > 0 ? " *" : "");
                           })},
          {"verdict",
           mapped(scores, [&](const Score& score) { return where_it_holds(score, curves); })},
          {"within ±" + percent_across(results, &PointResult::tolerance),
           mapped(scores,
                  [](const Score& score) {
                    return fmt::format("{} of {}", score.within, score.judged());
                  })},
          {"worst miss",
           mapped(scores, [&](const Score& score) { return worst_miss(score, curves); })}};
}

std::string best_model_sentence(const Results& results, const Curves& curves,
                                const std::vector<Score>& scores) {
  const Score advised = score_of("", results, curves, deciding_measures(results));
  const Score& score = advised.judged() > 0 ? advised : scores.front();
  const bool are_several = advised.judged() > 0 && scores.size() > 1 && scores[1].recommended > 0;
  const std::string subject =
      are_several
          ? "The model that is recommended at each point"
          : fmt::format("The {} model, {},", advised.judged() > 0 ? "recommended" : "most accurate",
                        scores.front().model);
  return fmt::format("{} is within ±{} of the simulation at {} of {}{}.", subject,
                     percent_across(results, &PointResult::tolerance), score.within,
                     counted(score.judged(), "point"),
                     score.both_saturate > 0
                         ? fmt::format(", counting {} at which both saturate", score.both_saturate)
                         : "");
}

}  // namespace crosspoint
