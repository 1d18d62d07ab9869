#include "validation/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/ticks.hpp"
#include "sim/vector/vector_engine.hpp"
#include "validation/checks/laws.hpp"
#include "validation/intervals/estimator.hpp"
#include "validation/stopping/adequacy.hpp"
#include "validation/stopping/stopping.hpp"

namespace crosspoint {
namespace {

using Status = Outcome::Status;

class Experiment {
 public:
  Experiment(const Scenario& scenario, const Execution& execution, Start start)
      : scenario_(&scenario),
        control_(scenario.run),
        ticks_(scenario),
        start_(start),
        can_saturate_(scenario.can_saturate()),
        budget_(budget_of(scenario)),
        scales_(scenario),
        run_(scenario, execution, start, TimeScales::in_run / 2 * scales_.given().time),
        adequacy_(scenario, scales_, run_),
        estimator_(scenario, scales_.rare_outcomes(), run_) {}

  /// Empty if the replications are in lockstep, so that the run must start again out of phase.
  std::optional<Outcome> run() {
    run_.advance_to(ticks_.warmup.value_or(0));
    std::optional<Outcome> result = run_to_end();
    if (result) {
      result->budget_ended = budget_ended_;
      estimator_.complete(*result);
    }
    return result;
  }

 private:
  std::optional<Outcome> run_to_end() {
    if (scenario_->traffic.replayed()) {
      return replay();
    }
    return ticks_.length ? run_for(*ticks_.length) : run_to_precision();
  }

  /// A trace has no steady state. It is measured whole, unless a length is given.
  Outcome replay() {
    const std::uint64_t warmup = run_.now();
    if (ticks_.length) {
      run_.advance_to(warmup + *ticks_.length);
    }
    while (!ticks_.length && !run_.finished()) {
      run_.advance_to(ObservedRun::mark_after(run_.now()));
    }
    Outcome result = estimator_.measured(Status::fixed, warmup);
    result.length = run_.cycles_run() - std::min(warmup, run_.cycles_run());
    return result;
  }

  /// Advances to the next look at the results. False when budget or memory has ended.
  bool advance() {
    const std::uint64_t from = std::min(ticks_.warmup.value_or(0), run_.now());
    const std::uint64_t ahead =
        std::max(first_look(*scenario_), ObservedRun::mark_after(run_.now() - from));
    budget_ended_ = !run_.advance_to(std::min(from + ahead, budget_)) || run_.now() >= budget_;
    return !budget_ended_;
  }

  /// Whether the queues are seen to grow without end, or are known to.
  bool saturated() const {
    if (run_.saturated() || !scales_.overloaded()) {
      return run_.saturated();
    }
    // A backlog that spreads lowers the throughput as it does, and so is waited for.
    const double patience = 8 * std::max(static_cast<double>(first_look(*scenario_)),
                                         TimeScales::in_run * scales_.given().time);
    return budget_ended_ ||
           (scales_.overload_is_local() && static_cast<double>(run_.now()) >= patience);
  }

  /// Twice the transient that MSER finds, since it tends to cut short, and no less than the time
  /// scales ask for. Empty until the run is long enough to leave at least half of it to measure.
  std::optional<std::uint64_t> detected_warmup() const {
    const auto transient = run_.history().transient_end();
    const double by_scales = TimeScales::in_warmup * adequacy_.longest_scale().time;
    if (!transient || scales_.overloaded() || 2 * by_scales > static_cast<double>(run_.now())) {
      return std::nullopt;
    }
    // A late mark staggers the replications over a longer time.
    const std::uint64_t share =
        start_ == Start::out_of_phase ? run_.mark_until(run_.now() / 2) : run_.now() / 8;
    const std::uint64_t warmup = run_.mark_from(
        std::max({2 * *transient, share, static_cast<std::uint64_t>(std::ceil(by_scales))}));
    return 2 * warmup <= run_.now() ? std::optional(warmup) : std::nullopt;
  }

  Outcome run_for(std::uint64_t length) {
    for (bool go_on = !ticks_.warmup; go_on;) {
      go_on = advance() && !saturated() && !detected_warmup();
    }
    const bool warmed_up = ticks_.warmup || detected_warmup();
    const std::uint64_t warmup = run_.now();
    if (!run_.advance_to(warmup + length)) {
      return cut_short(std::min(warmup, run_.mark_until(run_.now() / 2)));
    }
    const bool overload = run_.saturated() || scales_.overloaded();
    Outcome result =
        overload ? estimator_.overloaded(warmup) : estimator_.measured(Status::fixed, warmup);
    if (!overload && !warmed_up) {
      mark_unsettled(result);
    } else if (!overload && can_saturate_ && ticks_.warmup && run_.history().rises()) {
      result.warnings.emplace_back("the queues were still growing, so the delay may be too low");
    }
    examine_fixed_run(result);
    return result;
  }

  /// A run of a given length cannot go on, so what is wrong with it becomes a warning.
  void examine_fixed_run(Outcome& result) const {
    if (const auto lack = adequacy_.shortfall(result)) {
      result.warnings.push_back(fmt::format(
          "{}{}; leave run.warmup and run.length out, or raise them", too_short_mark, *lack));
    } else if (control_.measures_start()) {
      return;
    } else if (adequacy_.in_lockstep(result)) {
      result.warnings.emplace_back(
          "the replications follow one periodic schedule, which run.length may cut unevenly by "
          "more than the intervals show; leave run.length out");
    } else {
      std::ranges::move(contradictions(result), std::back_inserter(result.warnings));
    }
  }

  /// A run of a given length whose queues have filled the memory.
  Outcome cut_short(std::uint64_t warmup) const {
    Outcome result = estimator_.overloaded(warmup);
    if (!run_.saturated() && !scales_.overloaded()) {
      result.status = Status::imprecise;
    }
    result.warnings.push_back(memory_warning(result));
    return result;
  }

  std::optional<Outcome> run_to_precision() {
    while (true) {
      const bool may_go_on = advance();
      // A given warm-up is trusted, except to tell a steady queue from a slowly growing one.
      const bool settled = saturated() || detected_warmup() || (ticks_.warmup && !can_saturate_);
      Outcome result = look();
      auto lack = adequacy_.shortfall(result);
      result.precision_reached = settled && !lack ? precision_of(result, may_go_on) : HUGE_VAL;
      if (result.precision_reached <= control_.precision && adequacy_.in_lockstep(result)) {
        if (start_ == Start::together) {
          return std::nullopt;
        }
        lack = adequacy_.shortfall_in_lockstep();
      }
      if (result.precision_reached <= control_.precision && !lack) {
        if (stands(result, may_go_on)) {
          return result;
        }
      } else if (!may_go_on) {
        return fall_short(std::move(result), settled, lack);
      } else if (settled && !lack && stays_apart(result)) {
        return give_up_on_length(std::move(result));
      }
    }
  }

  double precision_of(const Outcome& result, bool may_go_on) const {
    const double observed = observed_precision(result);
    if (!may_go_on || observed > control_.precision) {
      return observed;
    }
    if (drifts() && run_.now() < shortest_drifting_run(*scenario_)) {
      return HUGE_VAL;
    }
    return std::max(observed, expected_precision(result, run_.segments_from(result.warmup),
                                                 control_.confidence));
  }

  /// Whether the replications differ far more than each varies over time, long after they settled.
  bool stays_apart(const Outcome& result) {
    first_settled_ = std::min(first_settled_, run_.now());
    return run_.now() >= 32 * first_settled_ && std::isfinite(result.precision_reached) &&
           16 * expected_precision(result, run_.segments_from(result.warmup), control_.confidence) <
               observed_precision(result);
  }

  static Outcome give_up_on_length(Outcome result) {
    result.precision_reached = 0;
    result.status = result.status == Status::saturated ? result.status : Status::imprecise;
    result.warnings.emplace_back(
        "the replications settle in different states, as the system keeps the phases that it "
        "starts "
        "with; only more run.replications can reach run.precision");
    return result;
  }

  std::vector<std::string> contradictions(const Outcome& result) const {
    return result.status == Status::saturated
               ? std::vector<std::string>{}
               : broken_laws(*scenario_, result, run_.window_from(result.warmup));
  }

  /// Whether a result that is precise enough ends the run. One that contradicts a law does so only
  /// when a run eight times as long has not helped, and then as imprecise.
  bool stands(Outcome& result, bool may_go_on) {
    const auto now = static_cast<double>(run_.now());
    if (!first_precise_) {
      first_precise_ = {now, result.precision_reached};
    }
    result.precision_reached = std::max(result.precision_reached, first_precise_->precision);
    if (may_go_on && result.status != Status::saturated &&
        now < first_precise_->time * extension_after(first_precise_->precision)) {
      return false;
    }
    result.warnings = contradictions(result);
    if (result.warnings.empty()) {
      return true;
    }
    first_contradiction_ = std::min(first_contradiction_, run_.now());
    result.status = Status::imprecise;
    result.precision_reached = control_.precision;
    return !may_go_on || run_.now() >= 8 * first_contradiction_;
  }

  /// The outcome if the run ended now.
  Outcome look() const {
    const std::uint64_t half = run_.mark_until(run_.now() / 2);
    if (ticks_.warmup >= run_.now() || !ticks_.warmup) {
      if (drifts()) {
        return estimator_.drifting(half);
      }
      return saturated() ? estimator_.overloaded(half)
                         : estimator_.measured(Status::converged, detected_warmup().value_or(half));
    }
    // Staggered tallies come before their mark, so they need a later one than the given warm-up.
    const std::uint64_t warmup =
        start_ == Start::out_of_phase ? std::max(half, *ticks_.warmup) : *ticks_.warmup;
    return saturated() ? estimator_.overloaded(warmup)
                       : estimator_.measured(Status::converged, warmup);
  }

  Outcome fall_short(Outcome result, bool settled, const std::optional<std::string>& lack) const {
    result.precision_reached = 0;
    if (result.status != Status::saturated) {
      result.status = Status::imprecise;
    }
    if (run_.out_of_memory()) {
      result.warnings.push_back(memory_warning(result));
    } else if (lack) {
      result.warnings.push_back(fmt::format("{}{}; raise run.budget", too_short_mark, *lack));
    } else if (!settled) {
      mark_unsettled(result);
    } else {
      result.warnings.push_back(
          fmt::format("run.precision was not reached in {}; raise run.budget", span(budget_)));
    }
    if (!settled && can_saturate_) {
      result.drop_growing_measures();
    }
    return result;
  }

  void mark_unsettled(Outcome& result) const {
    if (can_saturate_) {
      result.drop_growing_measures();
    }
    result.warnings.push_back(fmt::format(
        "the system had {} after {}; raise run.budget",
        can_saturate_ ? "neither settled nor clearly saturated" : "not settled", span(budget_)));
  }

  std::string span(std::uint64_t ticks) const {
    return as_span(*scenario_, static_cast<double>(ticks));
  }

  std::string memory_warning(const Outcome& result) const {
    if (result.status == Status::saturated) {
      return fmt::format(
          "the overloaded queues reached their memory limit after {}, which ended the run{}",
          span(run_.now()), ticks_.length ? "" : ", short of run.precision");
    }
    return fmt::format(
        "{}the queues reached their memory limit after {}, before they had settled or were seen to "
        "grow without end",
        too_short_mark, span(run_.now()));
  }

  /// Refused requests that queue up again change the mix at the head of a growing queue for as long
  /// as it grows, so the throughput only creeps towards its limit. So does that of a platform,
  /// whose flows all slow down as they pile up.
  bool drifts() const { return saturated() && (run_.requeues() || scenario_->network.platform); }

  const Scenario* scenario_;
  RunControl control_;
  Ticks ticks_;
  Start start_;
  bool can_saturate_;
  std::uint64_t budget_;
  TimeScales scales_;
  ObservedRun run_;
  Adequacy adequacy_;
  Estimator estimator_;
  bool budget_ended_ = false;
  struct Look {
    double time;
    double precision;
  };
  std::optional<Look> first_precise_;
  std::uint64_t first_settled_ = UINT64_MAX;
  std::uint64_t first_contradiction_ = UINT64_MAX;
};

Outcome conduct(const Scenario& scenario, const Execution& execution) {
  if (auto outcome = Experiment(scenario, execution, Start::together).run()) {
    return std::move(*outcome);
  }
  return Experiment(scenario, execution, Start::out_of_phase).run().value();
}

}  // namespace

Outcome simulate(const Scenario& scenario, const Execution& execution) {
  try {
    return conduct(scenario, execution);
  } catch (const StampOverflow& overflow) {
    if (execution.engine != EngineKind::automatic) {
      throw;
    }
    Execution plain = execution;
    plain.engine = EngineKind::plain;
    Outcome outcome = conduct(scenario, plain);
    outcome.warnings.push_back(fmt::format("{}; the plain engine ran instead", overflow.what()));
    return outcome;
  }
}

}  // namespace crosspoint
