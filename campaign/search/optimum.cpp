// The candidate with the best value of a measure, and those that cannot be told from it.
#include <fmt/format.h>

#include <algorithm>

#include "campaign/search/trials.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

/// The candidates that have been tried, by their place in the list.
class Contest {
 public:
  explicit Contest(const Trials& trials) : trials_(&trials) {}

  void enter(std::size_t place, const PointResult& trial) { entries_[place] = &trial; }

  std::optional<std::size_t> winner() const {
    return best_among([this](std::size_t place) { return eligible(place); });
  }

  /// The candidates that cannot be told from `best`, which is one of them.
  std::vector<std::size_t> ties(std::size_t best) const {
    std::vector<std::size_t> places;
    for (const auto& [place, trial] : entries_) {
      if (eligible(place) &&
          !paired_difference(score(best), score(place), trial->confidence).significant()) {
        places.push_back(place);
      }
    }
    return places;
  }

  /// `name_of` gives the value of a place.
  Answer answer(const auto& name_of) const {
    const auto best = winner();
    const auto rival = best_among([this](std::size_t place) { return qualifies(place); });
    if (!rival) {
      return without_candidates();
    }
    const bool in_doubt = score(*rival).in_doubt;
    if (!best) {
      return {.status = in_doubt ? Answer::Status::undecided : Answer::Status::impossible,
              .note = "no candidate can be ranked; " + passed_over(*rival, name_of)};
    }
    const auto tied = ties(*best);
    const PointResult& trial = *entries_.at(*best);
    Answer answer{.value = name_of(*best),
                  .low = name_of(tied.front()),
                  .high = name_of(tied.back()),
                  .note = trials_->caveats(trial),
                  .measures = trials_->readings(trial)};
    if (rival != best) {
      answer.add_note(passed_over(*rival, name_of));
      answer.status = in_doubt ? Answer::Status::undecided : answer.status;
    }
    return answer;
  }

 private:
  Reading score(std::size_t place) const {
    return trials_->read(*entries_.at(place), trials_->request().measure);
  }
  bool qualifies(std::size_t place) const {
    return score(place).value && trials_->check(*entries_.at(place)) == Trials::Compliance::meets;
  }
  /// Whether the goal rests on a delay, which unserved requests would flatter. Power over loads is
  /// exempt: it is Lin's (1991) own way to weigh a loss against a delay.
  bool ranks_by_delay() const {
    const SearchRequest& request = trials_->request();
    const bool over_loads = request.key != nullptr && request.key->name == "processors.load";
    return is_of_completed_requests(request.measure) ||
           (request.measure == power_measure && !over_loads);
  }
  /// No candidate wins by a doubtful result, or by a delay that leaves out requests whose loss no
  /// bound allows.
  bool eligible(std::size_t place) const {
    return qualifies(place) && !score(place).in_doubt &&
           (!ranks_by_delay() || trials_->allows(trials_->unserved(*entries_.at(place))));
  }

  std::optional<std::size_t> best_among(const std::function<bool(std::size_t)>& admitted) const {
    const double sign = trials_->request().goal == SearchRequest::Goal::maximum ? 1 : -1;
    std::optional<std::size_t> best;
    for (const auto& [place, trial] : entries_) {
      if (admitted(place) && (!best || sign * *score(place).value > sign * *score(*best).value)) {
        best = place;
      }
    }
    return best;
  }

  std::string passed_over(std::size_t place, const auto& name_of) const {
    return fmt::format(
        "{} is passed over, since {}{}", to_label(name_of(place)),
        trials_->caveats(*entries_.at(place)),
        score(place).in_doubt ? "" : "; a bound on loss_probability or starvation would admit it");
  }

  Answer without_candidates() const {
    const bool unsure = std::ranges::any_of(entries_, [this](const auto& entry) {
      return score(entry.first).value &&
             trials_->check(*entry.second) == Trials::Compliance::unsure;
    });
    return {.status = unsure ? Answer::Status::undecided : Answer::Status::impossible,
            .note = fmt::format(
                "no candidate has a {}{}", trials_->request().measure,
                trials_->request().bounds.empty() ? "" : " and surely meets the bounds")};
  }

  const Trials* trials_;
  std::map<std::size_t, const PointResult*> entries_;
};

}  // namespace

Answer find_best_value(Trials& trials, std::size_t point) {
  const Settings& candidates = trials.request().candidates;
  Contest contest(trials);
  // A long list is tried in strides, and then in strides a quarter as long around the best so far.
  std::size_t first = 0;
  std::size_t last = candidates.size() - 1;
  for (std::size_t stride = longest_stride(candidates.size()); stride > 0;
       stride = stride > 1 ? (stride + 3) / 4 : 0) {
    for (std::size_t place = first; place < last + stride; place += stride) {
      contest.enter(std::min(place, last), trials.run(point, {candidates[std::min(place, last)]}));
    }
    const std::size_t best = contest.winner().value_or(first);
    first = best - std::min(best, stride);
    last = std::min(best + stride, candidates.size() - 1);
  }
  return contest.answer([&](std::size_t place) { return candidates[place].value(); });
}

Answer find_best_point(Trials& trials, std::size_t threads) {
  const Study& study = trials.study();
  parallel_for(study.points.size(), threads, [&](std::size_t point) { trials.run(point, {}); });
  Contest contest(trials);
  for (std::size_t point = 0; point < study.points.size(); ++point) {
    contest.enter(point, trials.run(point, {}));
  }
  const auto name_of = [&](std::size_t point) {
    return Value{name_point(study.points[point].coordinates, study.swept_keys)};
  };
  Answer answer = contest.answer(name_of);
  // Points are in no order, so those that tie are named one by one.
  answer.low = answer.high = std::nullopt;
  answer.point = contest.winner();
  std::string tied;
  for (const std::size_t point :
       answer.point ? contest.ties(*answer.point) : std::vector<std::size_t>{}) {
    if (point != answer.point) {
      tied += (tied.empty() ? "it cannot be told from " : "; ") + to_label(name_of(point));
    }
  }
  answer.add_note(tied);
  return answer;
}

}  // namespace crosspoint
