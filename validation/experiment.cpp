#include "crosspoint/validation/experiment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "crosspoint/sim/vector/vector_engine.hpp"

namespace crosspoint {
namespace {

using Status = Outcome::Status;

constexpr std::uint64_t shortest_run = 1024;

/// About the same work for every size of network.
std::uint64_t budget_of(const Scenario& scenario) {
  const Omega wiring(scenario.processors.count);
  const std::uint64_t cycles = (std::uint64_t{1} << 29U) / (wiring.ports() * wiring.stages());
  const auto automatic = std::clamp<std::uint64_t>(std::bit_floor(cycles), 1U << 15U, 1U << 24U);
  return scenario.run.budget.value_or(automatic + scenario.run.warmup.value_or(0));
}

class Experiment {
 public:
  Experiment(const Scenario& scenario, const Execution& execution)
      : scenario_(&scenario),
        control_(scenario.run),
        budget_(budget_of(scenario)),
        run_(scenario, execution) {}

  Outcome run() { return control_.length ? run_for(*control_.length) : run_to_precision(); }

 private:
  /// Advances to the next point of decision. False when budget or memory has ended.
  bool advance() {
    const std::uint64_t from = control_.warmup.value_or(0);
    const std::uint64_t next =
        from +
        std::max(shortest_run, ObservedRun::mark_after(run_.now() - std::min(from, run_.now())));
    return run_.advance_to(std::min(next, budget_)) && run_.now() < budget_;
  }

  /// Twice the transient that MSER finds, since it tends to cut short. Empty until the run is long
  /// enough to leave at least half of it to measure.
  std::optional<std::uint64_t> detected_warmup() const {
    const auto transient = run_.history().transient_end();
    if (!transient) {
      return std::nullopt;
    }
    const std::uint64_t warmup = run_.mark_from(std::max(2 * *transient, run_.now() / 8));
    return 2 * warmup <= run_.now() ? std::optional(warmup) : std::nullopt;
  }

  Outcome run_for(std::uint64_t length) {
    if (control_.warmup) {
      run_.advance_to(*control_.warmup);
    } else {
      while (advance() && !run_.saturated() && !detected_warmup()) {
      }
    }
    const bool settled = control_.warmup || detected_warmup();
    const std::uint64_t warmup = run_.now();
    if (!run_.advance_to(warmup + length)) {
      return cut_short(warmup);
    }
    if (run_.saturated()) {
      return outcome(Status::saturated, warmup, false);
    }
    Outcome result = outcome(Status::fixed, warmup, settled || !can_saturate());
    if (!settled) {
      result.warnings.push_back(unsettled_warning());
    } else if (can_saturate() && !run_.history().transient_end()) {
      result.warnings.emplace_back(
          "the queues were still growing; the delay may depend on the run");
    }
    return result;
  }

  Outcome run_to_precision() {
    // Stopping the moment that an interval looks narrow would favour runs whose spread is small by
    // chance. So the look before must have foreseen that this length is enough.
    double length_foreseen = HUGE_VAL;
    run_.advance_to(control_.warmup.value_or(0));
    while (true) {
      const bool may_go_on = advance();
      if (run_.out_of_memory()) {
        return cut_short(control_.warmup.value_or(run_.now()));
      }
      const bool saturated = run_.saturated();
      const auto detected = detected_warmup();
      const bool settled = detected || (control_.warmup && !can_saturate());
      const std::uint64_t warmup = control_.warmup.value_or(
          detected && !saturated ? *detected : run_.mark_until(run_.now() / 2));
      Outcome result = outcome(saturated ? Status::saturated : Status::converged, warmup,
                               !saturated && (settled || !can_saturate()));

      const auto length = static_cast<double>(result.length);
      const double needed = saturated || settled ? length_needed(result) : HUGE_VAL;
      if (length >= needed && (length >= length_foreseen || !may_go_on)) {
        return result;
      }
      if (!may_go_on) {
        return fall_short(std::move(result), saturated || settled);
      }
      length_foreseen = needed;
    }
  }

  /// The length at which throughput and delay would reach the precision.
  double length_needed(const Outcome& result) const {
    double worst = 0;
    for (const Quantity quantity : {Quantity::throughput, Quantity::delay}) {
      if (result.status == Status::saturated && info(quantity).grows_in_overload) {
        continue;
      }
      const auto& found = result.estimates.at({quantity});
      if (!found || !found->half_width || found->value == 0) {
        return HUGE_VAL;
      }
      worst = std::max(worst, *found->half_width / found->value / control_.precision);
    }
    return static_cast<double>(result.length) * worst * worst;
  }

  Outcome fall_short(Outcome result, bool settled) const {
    if (result.status != Status::saturated) {
      result.status = Status::imprecise;
    }
    result.warnings.push_back(
        settled
            ? fmt::format("run.precision was not reached in {} cycles; raise run.budget", budget_)
            : unsettled_warning());
    return result;
  }

  Outcome cut_short(std::uint64_t warmup) const {
    Outcome result =
        outcome(Status::saturated, std::min(warmup, run_.mark_until(run_.now() / 2)), false);
    result.warnings.push_back(fmt::format(
        "the overloaded queues reached their memory limit, so the run ended after {} cycles",
        run_.now()));
    return result;
  }

  std::string unsettled_warning() const {
    return fmt::format(
        "the system had neither settled nor clearly saturated after {} cycles; "
        "raise run.budget",
        budget_);
  }

  bool can_saturate() const { return scenario_->processors.queue == unbounded; }

  /// Measures from `warmup` to now. Unless `steady`, leaves out what only reflects the length.
  Outcome outcome(Status status, std::uint64_t warmup, bool steady) const {
    Outcome result{status, run_.engine_name(), warmup, run_.now() - warmup};
    result.replications = run_.measure_from(warmup);
    for (const auto& [measure, first_value] : Measurements(result.replications.front())) {
      std::vector<double> samples;
      for (Measurements& replication : result.replications) {
        const double value = replication.at(measure);
        if (std::isnan(value) || (!steady && info(measure.quantity).grows_in_overload)) {
          replication.erase(measure);
        } else {
          samples.push_back(value);
        }
      }
      result.estimates[measure] = samples.size() == result.replications.size()
                                      ? std::optional(estimate(samples, control_.confidence))
                                      : std::nullopt;
    }
    return result;
  }

  const Scenario* scenario_;
  RunControl control_;
  std::uint64_t budget_;
  ObservedRun run_;
};

}  // namespace

std::string to_string(Outcome::Status status) {
  switch (status) {
    case Status::converged:
      return "converged";
    case Status::fixed:
      return "fixed";
    case Status::imprecise:
      return "imprecise";
    case Status::saturated:
      break;
  }
  return "saturated";
}

Outcome simulate(const Scenario& scenario, const Execution& execution) {
  try {
    return Experiment(scenario, execution).run();
  } catch (const StampOverflow& overflow) {
    if (execution.engine != EngineKind::automatic) {
      throw;
    }
    Execution plain = execution;
    plain.engine = EngineKind::plain;
    Outcome outcome = Experiment(scenario, plain).run();
    outcome.warnings.push_back(fmt::format("{}; the plain engine ran instead", overflow.what()));
    return outcome;
  }
}

}  // namespace crosspoint
