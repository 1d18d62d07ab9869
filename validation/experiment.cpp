#include "validation/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "sim/deadlock.hpp"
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
  Experiment(const Scenario& scenario, const TimeScales& scales, const Execution& execution,
             Start start)
      : scenario_(&scenario),
        ticks_(scenario),
        start_(start),
        budget_(budget_of(scenario)),
        scales_(&scales),
        execution_(&execution),
        run_(scenario, execution, start,
             {TimeScales::in_run / 2 * scales.given().time, scales.stable_backlog()}),
        adequacy_(scenario, scales, run_),
        estimator_(scenario, scales.rare_outcomes(), run_),
        stopping_(scenario, run_) {}

  /// Empty if the replications are in lockstep, so that the run must start again out of phase.
  std::optional<Outcome> run() {
    tell({}, "it is warming up");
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
      measure_until(warmup + *ticks_.length);
    } else {
      while (!run_.finished()) {
        tell_measured(warmup, "the trace has not ended");
        run_.advance_to(ObservedRun::mark_after(run_.now()));
      }
    }
    Outcome result = estimator_.measured(Status::fixed, warmup);
    result.length = run_.cycles_run() - std::min(warmup, run_.cycles_run());
    return result;
  }

  /// Runs on to the end of a given length. False if the memory ends before.
  bool measure_until(std::uint64_t end) {
    const std::uint64_t warmup = run_.now();
    while (run_.now() < end && !run_.out_of_memory()) {
      tell_measured(warmup, "run.length takes it to " + adequacy_.as_span(end));
      run_.advance_to(std::min(end, ObservedRun::mark_after(run_.now())));
    }
    return run_.now() >= end;
  }

  void tell(const Outcome& so_far, std::string reason) const {
    if (execution_->on_look) {
      execution_->on_look({adequacy_.as_span(run_.now()), so_far.find({Quantity::throughput}),
                           so_far.find({Quantity::delay}), std::move(reason)});
    }
  }

  /// A run of a given length needs no estimates on the way, so only a slow one spends time on them.
  void tell_measured(std::uint64_t warmup, std::string reason) const {
    constexpr std::chrono::milliseconds slow(100);
    Outcome so_far;
    if (execution_->on_look && run_.now() > warmup &&
        std::chrono::steady_clock::now() - began_ > slow) {
      so_far = run_.saturated() ? estimator_.overloaded(warmup)
                                : estimator_.measured(Status::fixed, warmup);
    }
    tell(so_far, std::move(reason));
  }

  /// Advances to the next look at the results. False when budget or memory has ended.
  bool advance() {
    const std::uint64_t from = std::min(ticks_.warmup.value_or(0), run_.now());
    const std::uint64_t ahead =
        std::max(first_look(*scenario_), ObservedRun::mark_after(run_.now() - from));
    budget_ended_ = !run_.advance_to(std::min(from + ahead, budget_)) || run_.now() >= budget_;
    return !budget_ended_;
  }

  /// Whether to call the run saturated now. An overload that only the scenario shows must first
  /// have had time to act: all the budget if its backlog spreads, since that lowers the throughput.
  bool saturated() const {
    const double local_wait = 8 * std::max(static_cast<double>(first_look(*scenario_)),
                                           TimeScales::in_run * scales_->given().time);
    const bool has_acted = budget_ended_ || (scales_->overload_is_local() &&
                                             static_cast<double>(run_.now()) >= local_wait);
    return run_.saturated() || (scales_->overloaded() && has_acted);
  }

  std::optional<std::uint64_t> detected_warmup() const { return adequacy_.detected_warmup(start_); }

  Outcome run_for(std::uint64_t length) {
    bool warming_up = !ticks_.warmup;
    while (warming_up) {
      warming_up = advance() && !saturated() && !detected_warmup();
    }
    const bool warmed_up = ticks_.warmup || detected_warmup();
    const std::uint64_t warmup = run_.now();
    if (!measure_until(warmup + length)) {
      return cut_short(std::min(warmup, run_.mark_until(run_.now() / 2)));
    }
    const bool overload = adequacy_.overloaded();
    Outcome result =
        overload ? estimator_.overloaded(warmup) : estimator_.measured(Status::fixed, warmup);
    if (!overload && !warmed_up) {
      drop_unsteady_measures(result);
      result.warnings.push_back(unsettled_warning());
    } else if (!overload && scenario_->can_saturate() && ticks_.warmup && run_.history().rises()) {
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
    } else if (scenario_->run.measures_start()) {
      return;
    } else if (adequacy_.in_lockstep(result)) {
      result.warnings.emplace_back(
          "the replications follow one periodic schedule, which run.length may cut unevenly by "
          "more than the intervals show; leave run.length out");
    } else {
      std::ranges::move(broken_laws(*scenario_, result, run_.window_from(result.warmup)),
                        std::back_inserter(result.warnings));
    }
  }

  /// Ends a run of a given length whose queues have filled the memory.
  Outcome cut_short(std::uint64_t warmup) const {
    Outcome result = estimator_.overloaded(warmup);
    if (!adequacy_.overloaded()) {
      result.status = Status::imprecise;
    }
    result.warnings.push_back(memory_warning(result));
    return result;
  }

  std::optional<Outcome> run_to_precision() {
    while (true) {
      const bool may_go_on = advance();
      // A given warm-up is trusted, except to tell a steady queue from a slowly growing one.
      const bool settled =
          saturated() || detected_warmup() || (ticks_.warmup && !scenario_->can_saturate());
      Outcome result = look();
      auto lack = adequacy_.shortfall(result);
      result.precision_reached = settled && !lack ? precision_of(result, may_go_on) : HUGE_VAL;
      if (result.precision_reached <= scenario_->run.precision && adequacy_.in_lockstep(result)) {
        if (start_ == Start::together) {
          return std::nullopt;
        }
        lack = adequacy_.shortfall_in_lockstep();
      }
      if (result.precision_reached <= scenario_->run.precision && !lack) {
        if (stopping_.accepts(result, may_go_on)) {
          return result;
        }
      } else if (!may_go_on) {
        return fall_short(std::move(result), settled, lack);
      } else if (settled && !lack && stopping_.stays_apart(result)) {
        return give_up(
            std::move(result),
            "the replications settle in different states, as the system keeps the phases that it "
            "starts with; only more run.replications can reach run.precision");
      }
      tell(result, lack.value_or(reason_to_go_on(*scenario_, result, settled)));
    }
  }

  double precision_of(const Outcome& result, bool may_go_on) const {
    const double observed = StoppingRule::observed_precision(result);
    if (!may_go_on || observed > scenario_->run.precision) {
      return observed;
    }
    if (drifts() && run_.now() < shortest_drifting_run(*scenario_)) {
      return HUGE_VAL;
    }
    return std::max(observed, stopping_.expected_precision(result));
  }

  /// The outcome if the run ended now.
  Outcome look() const {
    const std::uint64_t half = run_.mark_until(run_.now() / 2);
    const bool given = ticks_.warmup && *ticks_.warmup < run_.now();
    // Staggered tallies come before their mark, so they need a later one than the given warm-up.
    const std::uint64_t earliest = start_ == Start::out_of_phase ? half : 0;
    const std::uint64_t warmup = given ? std::max(earliest, *ticks_.warmup) : half;
    if (saturated()) {
      return !given && drifts() ? estimator_.drifting(half) : estimator_.overloaded(warmup);
    }
    return estimator_.measured(Status::converged,
                               given ? warmup : detected_warmup().value_or(half));
  }

  /// Ends a run whose budget or memory is spent. `lack` is what Adequacy still misses.
  Outcome fall_short(Outcome result, bool settled, const std::optional<std::string>& lack) const {
    std::string warning = fmt::format("run.precision was not reached in {}; raise run.budget",
                                      adequacy_.as_span(budget_));
    if (run_.out_of_memory()) {
      warning = memory_warning(result);
    } else if (lack) {
      warning = fmt::format("{}{}; raise run.budget", too_short_mark, *lack);
    } else if (!settled) {
      warning = unsettled_warning();
    }
    if (!settled) {
      drop_unsteady_measures(result);
    }
    return give_up(std::move(result), std::move(warning));
  }

  static Outcome give_up(Outcome result, std::string warning) {
    result.precision_reached = 0;
    result.status = result.status == Status::saturated ? result.status : Status::imprecise;
    result.warnings.push_back(std::move(warning));
    return result;
  }

  /// A system that has not settled may be overloaded, and its delays would then mean nothing.
  void drop_unsteady_measures(Outcome& result) const {
    if (scenario_->can_saturate()) {
      result.drop_growing_measures();
    }
  }

  std::string unsettled_warning() const {
    return fmt::format(
        "the system had {} after {}; raise run.budget",
        scenario_->can_saturate() ? "neither settled nor clearly saturated" : "not settled",
        adequacy_.as_span(budget_));
  }

  std::string memory_warning(const Outcome& result) const {
    if (result.status == Status::saturated) {
      return fmt::format(
          "the overloaded queues reached their memory limit after {}, which ended the run{}",
          adequacy_.as_span(run_.now()), ticks_.length ? "" : ", short of run.precision");
    }
    return fmt::format(
        "{}the queues reached their memory limit after {}, before they had settled or were seen to "
        "grow without end",
        too_short_mark, adequacy_.as_span(run_.now()));
  }

  /// Refused requests that queue up again change the mix at the head of a growing queue for as long
  /// as it grows, so the throughput only creeps towards its limit. So does that of a platform,
  /// whose flows all slow down as they pile up.
  bool drifts() const { return saturated() && (run_.requeues() || scenario_->network.platform); }

  const Scenario* scenario_;
  Ticks ticks_;
  Start start_;
  std::uint64_t budget_;
  const TimeScales* scales_;
  const Execution* execution_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  ObservedRun run_;
  Adequacy adequacy_;
  Estimator estimator_;
  StoppingRule stopping_;
  bool budget_ended_ = false;
};

/// A network that stands still has no measures.
Outcome deadlocked(const Scenario& scenario, EngineKind engine, const Deadlock& deadlock) {
  const Measurements none{{{Quantity::throughput}, std::nan("")},
                          {{Quantity::delay}, std::nan("")}};
  Outcome outcome{.status = Status::deadlocked,
                  .engine = name_of(engine, scenario),
                  .replications = std::vector(scenario.run.replications, none),
                  .warnings = {deadlock.what()}};
  outcome.estimates = estimate_all(outcome.replications, scenario.run.confidence);
  return outcome;
}

Outcome conduct(const Scenario& scenario, const Execution& execution) {
  const TimeScales scales(scenario);
  try {
    if (auto outcome = Experiment(scenario, scales, execution, Start::together).run()) {
      return std::move(*outcome);
    }
    return Experiment(scenario, scales, execution, Start::out_of_phase).run().value();
  } catch (const Deadlock& deadlock) {
    return deadlocked(scenario, execution.engine, deadlock);
  }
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
