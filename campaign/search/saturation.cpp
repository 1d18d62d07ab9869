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

class SaturationSearch {
 public:
  SaturationSearch(Trials& trials, std::size_t point)
      : trials_(&trials),
        point_(point),
        scenario_(trials.study().points[point].scenario),
        precision_(trials.simulates() ? scenario_.run.precision : 2e-5) {}

  Answer run() {
    double load = overload();
    if (!scenario_.can_saturate() || high_ == HUGE_VAL) {
      return without_saturation(load);
    }
    for (int step = 0; step < 60 && (load = next_load(step)) > 0; ++step) {
      attempt(load);
    }
    const auto carried = throughput_at(high_).value;
    // Refused requests that queue up again let others pass, so that a skewed overload carries more.
    const bool telling =
        scenario_.traffic.pattern == "uniform" || scenario_.network.switch_kind == "blocking";
    const double value =
        telling && carried >= low_ && carried <= high_ ? *carried : std::midpoint(low_, high_);
    Answer answer{Answer::Status::found, Value{rounded(value, 10)}, Value{rounded(low_, 10)},
                  Value{rounded(high_, 10)}};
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
    // A trial only has to settle or saturate. At a distance d from saturation, that takes about
    // 1/d².
    const Scenario scenario = trials_->scenario(point_, all);
    const double by_scales = 8 * TimeScales::in_run * TimeScales(scenario).given().time;
    const double ticks =
        std::clamp(std::max(16 / (precision_ * precision_), by_scales), 4096.0, 1e8);
    const double budget = std::ceil(ticks) * Ticks(scenario).duration;
    all.emplace_back(*find_key("run.budget"), Value{scenario_.run.budget.value_or(budget)}, origin);
    all.emplace_back(*find_key("run.precision"), Value{0.1}, origin);
    return all;
  }

  const PointResult& trial(double load) { return trials_->run(point_, settings(load)); }
  Reading throughput_at(double load) { return trials_->read(trial(load), "throughput"); }

  void attempt(double load) {
    const Reading delay = trials_->read(trial(load), "delay");
    if (delay.saturated()) {
      high_ = std::min(high_, load);
    } else if (delay.value && delay.status != "imprecise" && !delay.in_doubt) {
      low_ = std::max(low_, load);
    } else {
      unsure_.push_back(load);
    }
  }

  /// Tries the highest load allowed, and gives it. An asynchronous load has no limit, so it
  /// doubles.
  double overload() {
    const Settings& allowed = trials_->request().candidates;
    if (!allowed.empty() || scenario_.network.clocked()) {
      const Traffic& traffic = scenario_.traffic;
      const double most = scenario_.bursty() ? *traffic.burst / (*traffic.burst + traffic.idle) : 1;
      const double load = allowed.empty() ? most : allowed.back().value().number().value_or(most);
      attempt(load);
      return load;
    }
    double load = 1 / std::max(scenario_.memories.service.front().mean(), 1e-9);
    for (int doublings = 0;
         attempt(load), scenario_.can_saturate() && high_ == HUGE_VAL && doublings < 20;
         ++doublings) {
      load *= 2;
    }
    return load;
  }

  /// 0 when the bracket is as narrow as asked, or as the unsure trials within it allow.
  double next_load(int step) {
    const double margin = precision_ * std::midpoint(low_, high_);
    if (high_ - low_ <= 2 * margin) {
      return 0;
    }
    std::erase_if(unsure_, [this](double load) { return load <= low_ || load >= high_; });
    if (!unsure_.empty()) {
      const auto [least, most] = std::ranges::minmax(unsure_);
      const double reach =
          std::max({most - least, 0.9 * margin, std::min(0.002 * most, 100 * margin)});
      if (high_ > most + 1.5 * reach) {
        return most + reach;
      }
      return low_ < least - 1.5 * reach ? std::max(least - reach, least / 2) : 0;
    }
    const double guess = throughput_at(high_).value.value_or(0);
    for (const double load : {guess * (1 + 0.9 * precision_), guess * (1 - 0.9 * precision_)}) {
      if (step < 4 && load > low_ + margin / 2 && load < high_ - margin / 2) {
        return load;
      }
    }
    return std::midpoint(low_, high_);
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
  double low_ = 0;
  double high_ = HUGE_VAL;
  std::vector<double> unsure_;
};

}  // namespace

Answer find_saturation(Trials& trials, std::size_t point) {
  return SaturationSearch(trials, point).run();
}

}  // namespace crosspoint
