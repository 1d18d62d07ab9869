// The first candidate that meets every bound at every point: the procedure of Makrucki and Mudge
// (1981, section 5), with strides where the candidates are many.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "campaign/search/trials.hpp"

namespace crosspoint {
namespace {

using Compliance = Trials::Compliance;

class BoundSearch {
 public:
  BoundSearch(Trials& trials, const std::vector<std::size_t>& points)
      : trials_(&trials),
        points_(&points),
        candidates_(&trials.request().candidates),
        downwards_(trials.request().goal == SearchRequest::Goal::largest) {}

  Answer run() {
    const auto possible = first(Compliance::unsure);
    if (!possible) {
      return {.status = Answer::Status::impossible,
              .note = fmt::format("no value meets the bounds: {}; {}", shortfall(0),
                                  shortfall(candidates_->size() - 1))};
    }
    const auto sure = first(Compliance::meets);
    if (!sure) {
      return undecided(*possible);
    }
    Answer answer{Answer::Status::found, value(*sure), value(std::min(*possible, *sure)),
                  value(*sure)};
    if (downwards_) {
      std::swap(answer.low, answer.high);
    }
    if (points_->size() == 1) {
      answer.measures = trials_->readings(trial(points_->front(), *sure));
      answer.note = trials_->caveats(trial(points_->front(), *sure));
    }
    return answer;
  }

 private:
  /// The result when no candidate surely meets the bounds. The first that has not been ruled out is
  /// then one end of an interval, but no answer.
  Answer undecided(std::size_t possible) {
    Answer answer{
        .status = Answer::Status::undecided,
        .note = fmt::format("it is {} or {}, but no value surely meets the bounds: {}; tighten "
                            "run.precision, or search by a model",
                            to_label(value(possible)), downwards_ ? "less" : "more",
                            shortfall(possible))};
    (downwards_ ? answer.high : answer.low) = value(possible);
    return answer;
  }

  const Setting& candidate(std::size_t place) const {
    return (*candidates_)[downwards_ ? candidates_->size() - 1 - place : place];
  }
  Value value(std::size_t place) const { return candidate(place).value(); }

  /// Whether a rerun could not settle the trial. It is about 25 times as long, and so lowers the
  /// upper bound on an event that was never seen by no more than that.
  bool is_out_of_reach(const PointResult& trial) const {
    return std::ranges::any_of(trials_->request().bounds, [&](const Bound& bound) {
      const Reading reading = trials_->read(trial, bound.measure);
      constexpr double hopeless = 100;
      return bound.is_upper && reading.value == 0 && reading.half_width > hopeless * bound.limit;
    });
  }

  /// The trial of one candidate. Where the candidates are whole numbers, an undecided trial would
  /// cost the answer a whole step, so it runs again with a tighter precision.
  const PointResult& trial(std::size_t point, std::size_t place) {
    const PointResult& first = trials_->run(point, {candidate(place)});
    if (!trials_->simulates() || !value(place).whole_number() ||
        first.stopping.precision_reached == 0 || trials_->check(first) != Compliance::unsure ||
        is_out_of_reach(first)) {
      return first;
    }
    constexpr double tightening = 5;
    return trials_->run(
        point, {candidate(place),
                {*find_key("run.precision"), {first.stopping.precision / tightening}, {}}});
  }

  /// The points and bounds that fall short of `level`.
  std::set<std::pair<std::size_t, const Bound*>> failures(std::size_t place, Compliance level) {
    std::set<std::pair<std::size_t, const Bound*>> found;
    for (const std::size_t point : *points_) {
      for (const Bound& bound : trials_->request().bounds) {
        if (trials_->check(trial(point, place), bound) < level) {
          found.emplace(point, &bound);
        }
      }
    }
    return found;
  }

  /// The first candidate whose compliance is at least `level`. The strides grow as it goes on.
  std::optional<std::size_t> first(Compliance level) {
    if (failures(0, level).empty()) {
      return 0;
    }
    const std::size_t last = candidates_->size() - 1;
    const std::size_t longest = longest_stride(candidates_->size());
    for (std::size_t place = 0; place < last;) {
      const std::size_t next = std::min(last, place + std::min(longest, 3 * place + 1));
      if (const auto found = first_after(place, next, level)) {
        return found;
      }
      place = next;
    }
    return std::nullopt;
  }

  /// The same among the candidates after `start` and up to `end`, by bisection. A bound that fails
  /// at both ends is taken to fail in between.
  std::optional<std::size_t> first_after(std::size_t start, std::size_t end, Compliance level) {
    const auto before = failures(start, level);
    const auto after = failures(end, level);
    if (end - start == 1) {
      return after.empty() ? std::optional(end) : std::nullopt;
    }
    if (std::ranges::any_of(before, [&](const auto& failure) { return after.contains(failure); })) {
      return std::nullopt;
    }
    const std::size_t middle = (start + end) / 2;
    const auto early = first_after(start, middle, level);
    return early ? early : first_after(middle, end, level);
  }

  std::string shortfall(std::size_t place) {
    const std::size_t point = *std::ranges::min_element(
        *points_, {}, [&](std::size_t each) { return trials_->check(trial(each, place)); });
    return fmt::format("at {}, {}{}", to_label(value(place)),
                       trials_->shortfall(trial(point, place)),
                       points_->size() > 1 ? fmt::format(" at point {}", point) : "");
  }

  Trials* trials_;
  const std::vector<std::size_t>* points_;
  const Settings* candidates_;
  bool downwards_;
};

}  // namespace

Answer find_within_bounds(Trials& trials, const std::vector<std::size_t>& points) {
  return BoundSearch(trials, points).run();
}

}  // namespace crosspoint
