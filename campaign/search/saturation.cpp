// The saturation load lies between the highest load that is seen to settle and the lowest that is
// seen to saturate. What an overloaded system carries is usually that load, and so the first guess.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "campaign/search/trials.hpp"
#include "sim/ticks.hpp"
#include "validation/scales/time_scales.hpp"

namespace crosspoint {
namespace {

/// The relative width to which a model's saturation load is bracketed.
constexpr double precision_of_models = 2e-5;

class SaturationSearch {
 public:
  SaturationSearch(Trials& trials, std::size_t point)
      : trials_(&trials),
        point_(point),
        scenario_(trials.study().points[point].scenario),
        precision_(trials.simulates() ? scenario_.run.precision : precision_of_models) {}

  Answer run() {
    const double highest = overload();
    if (!scenario_.can_saturate() || high_ == HUGE_VAL) {
      return without_saturation(highest);
    }
    constexpr int most_steps = 60;
    for (int step = 0; step < most_steps; ++step) {
      const auto load = next_load(step);
      if (!load) {
        break;
      }
      attempt(*load);
    }
    const auto carried = throughput_at(high_).value;
    // The throughput in overload is the saturation load unless the traffic is skewed and refused
    // requests queue up again. They then let others pass, and the overload carries more.
    const bool telling =
        scenario_.traffic.pattern == "uniform" || scenario_.network.switch_kind == "blocking";
    const double value =
        telling && carried >= low_ && carried <= high_ ? *carried : std::midpoint(low_, high_);
    const auto shown = [](double load) { return Value{rounded(load, 10)}; };
    Answer answer{.value = shown(value), .low = shown(low_), .high = shown(high_)};
    if (carried) {
      answer.measures = trials_->readings(trial(high_));
    }
    return answer;
  }

 private:
  Settings settings(double load) {
    const Origin origin{"the search for saturation"};
    Settings all{{*trials_->request().key, Value{load}, origin}};
    if (!trials_->simulates() || scenario_.run.length) {
      return all;
    }
    // A trial only has to settle or saturate. At a relative distance d from saturation, that takes
    // some multiple of 1/d² ticks; and it must outlast the scenario's own time scales.
    constexpr double fewest_ticks = 4096;
    constexpr double most_ticks = 1e8;
    constexpr double loose_precision = 0.1;
    const Scenario scenario = trials_->scenario(point_, all);
    const double by_distance = 16 / (precision_ * precision_);
    const double by_scales = 8 * TimeScales::in_run * TimeScales(scenario).given().time;
    const double ticks = std::clamp(std::max(by_distance, by_scales), fewest_ticks, most_ticks);
    const double budget = std::ceil(ticks) * Ticks(scenario).duration;
    all.emplace_back(*find_key("run.budget"), Value{scenario_.run.budget.value_or(budget)}, origin);
    all.emplace_back(*find_key("run.precision"), Value{loose_precision}, origin);
    return all;
  }

  const PointResult& trial(double load) { return trials_->run(point_, settings(load)); }
  Reading throughput_at(double load) { return trials_->read(trial(load), "throughput"); }

  void attempt(double load) {
    const Reading delay = trials_->read(trial(load), "delay");
    if (delay.saturated()) {
      high_ = std::min(high_, load);
    } else if (delay.value && delay.status != to_string(Outcome::Status::imprecise) &&
               !delay.in_doubt) {
      low_ = std::max(low_, load);
    } else {
      unsure_.push_back(load);
    }
  }

  /// Tries the highest load allowed, and returns it. An asynchronous load has no upper limit, so it
  /// starts at a module's service rate and doubles until the system saturates.
  double overload() {
    const Settings& allowed = trials_->request().candidates;
    if (!allowed.empty() || scenario_.network.clocked()) {
      const double most = scenario_.on_share() / scenario_.traffic.load_factor;
      const double load = allowed.empty() ? most : allowed.back().value().number().value_or(most);
      attempt(load);
      return load;
    }
    constexpr int most_doublings = 20;
    double load = 1 / std::max(scenario_.memories.service.front().mean(), 1e-9);
    attempt(load);
    for (int step = 0; step < most_doublings && scenario_.can_saturate() && high_ == HUGE_VAL;
         ++step) {
      load *= 2;
      attempt(load);
    }
    return load;
  }

  /// The load to try next, or nothing when the bracket is as narrow as asked. Trials stay a little
  /// within the asked margin of a guess, so that one on each side of it ends the search.
  std::optional<double> next_load(int step) {
    constexpr double within = 0.9;
    constexpr int guided_steps = 4;
    const double margin = precision_ * std::midpoint(low_, high_);
    if (high_ - low_ <= 2 * margin) {
      return std::nullopt;
    }
    std::erase_if(unsure_, [this](double load) { return load <= low_ || load >= high_; });
    if (!unsure_.empty()) {
      // A model can fail to converge over many margins, so steps are at least 0.2% or 100 margins.
      const double for_models = std::min(0.002 * std::ranges::max(unsure_), 100 * margin);
      return beside_unsure_loads(std::max(within * margin, for_models));
    }
    const double guess = throughput_at(high_).value.value_or(0);
    for (const double load :
         {guess * (1 + within * precision_), guess * (1 - within * precision_)}) {
      if (step < guided_steps && load > low_ + margin / 2 && load < high_ - margin / 2) {
        return load;
      }
    }
    return std::midpoint(low_, high_);
  }

  /// A load just above or below those that neither settled nor saturated, in steps that grow with
  /// their span. Nothing if the bracket is already about that close on both sides.
  std::optional<double> beside_unsure_loads(double shortest_step) const {
    constexpr double worthwhile = 1.5;
    const auto [least, most] = std::ranges::minmax(unsure_);
    const double step = std::max(most - least, shortest_step);
    if (high_ > most + worthwhile * step) {
      return most + step;
    }
    return low_ < least - worthwhile * step ? std::optional(std::max(least - step, least / 2))
                                            : std::nullopt;
  }

  Answer without_saturation(double load) {
    Answer answer{Answer::Status::impossible};
    answer.measures = trials_->readings(trial(load));
    if (!scenario_.can_saturate()) {
      answer.note = fmt::format(
          "it has no unbounded queue that could grow; the throughput is that at load {:.4g}", load);
    } else if (low_ == load) {
      answer.note = fmt::format("it does not saturate up to load {:.4g}", load);
    } else {
      answer.status = Answer::Status::undecided;
      answer.note = fmt::format("at load {:.4g} it neither settles nor clearly saturates", load);
    }
    return answer;
  }

  Trials* trials_;
  std::size_t point_;
  Scenario scenario_;
  double precision_;
  double low_ = 0;              ///< The highest load that has settled.
  double high_ = HUGE_VAL;      ///< The lowest load that has saturated.
  std::vector<double> unsure_;  ///< The loads that did neither.
};

}  // namespace

Answer find_saturation(Trials& trials, std::size_t point) {
  return SaturationSearch(trials, point).run();
}

}  // namespace crosspoint
