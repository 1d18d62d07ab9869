#include "validation/stopping/adequacy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "validation/intervals/percentiles.hpp"

namespace crosspoint {

std::string as_span(const Scenario& scenario, double ticks) {
  return scenario.network.clocked()
             ? fmt::format("{:.10g} cycles", std::ceil(ticks))
             : fmt::format("a time of {:.4g}", ticks * Ticks(scenario).duration);
}

TimeScale Adequacy::longest_scale() const {
  // Queues that grow without end have no steady state to wait for.
  return run_->saturated() || scales_->overloaded() ? scales_->given()
                                                    : scales_->settling(run_->activity());
}

std::string Adequacy::lack(const TimeScale& scale, double multiple,
                           std::string_view of_what) const {
  constexpr double longest_run = 1e15;
  if (scale.time > longest_run) {
    return fmt::format("{} takes longer than any run", scale.name);
  }
  return fmt::format("{} takes {}, which calls for {} of {}", scale.name,
                     as_span(*scenario_, scale.time), as_span(*scenario_, multiple * scale.time),
                     of_what);
}

std::optional<std::string> Adequacy::shortfall(const Outcome& outcome) const {
  const RunControl& control = scenario_->run;
  const TimeScale scale = longest_scale();
  const bool warmed_up = static_cast<double>(outcome.warmup) >= TimeScales::in_warmup * scale.time;
  // What a given warm-up leaves of the transient must be thinned out by a much longer run.
  constexpr double thinning = 64;
  const double multiple = control.warmup && !warmed_up ? thinning : TimeScales::in_run;
  // A length that is given, or an overload that has filled the memory, needs only its warm-up.
  const bool ended_early = control.length || (run_->saturated() && run_->out_of_memory());
  if (static_cast<double>(run_->now()) < multiple * scale.time && !(ended_early && warmed_up) &&
      !(run_->saturated() && ended_early) && !control.measures_start()) {
    return control.length ? lack(scale, TimeScales::in_warmup, "warm-up")
                          : lack(scale, multiple, "simulation");
  }
  return scales_->rare_outcomes().unseen(outcome);
}

bool Adequacy::in_lockstep(const Outcome& outcome) const {
  const auto& throughput = outcome.estimates.at({Quantity::throughput});
  if (!throughput || !throughput->half_width || throughput->value == 0) {
    return false;
  }
  const double error = run_->pulse().common_swing(outcome.warmup) /
                       static_cast<double>(outcome.length) * throughput->value;
  // A quarter of the half-width is half a standard error, and costs 3% of the coverage.
  return error > *throughput->half_width / 4 || agrees_only_across_replications(outcome);
}

/// Processors that take strict turns leave the throughput steady, but not each one's share of it.
bool Adequacy::agrees_only_across_replications(const Outcome& outcome) const {
  std::vector<Measure> unanimous;
  for (const auto& [measure, found] : outcome.estimates) {
    const bool discrete = percent_of(measure.quantity) || measure.quantity == Quantity::starvation;
    if (found && found->value != 0 && found->value != 1 && !discrete &&
        outcome.replications_agree(measure)) {
      unanimous.push_back(measure);
    }
  }
  const auto departs = [&](const Segment& segment) {
    return std::ranges::any_of(unanimous, [&](const Measure& measure) {
      const double whole = outcome.estimates.at(measure)->value;
      return std::abs(segment.replications.front().at(measure) / whole - 1) > 1e-9;
    });
  };
  return !unanimous.empty() && std::ranges::any_of(run_->segments_from(outcome.warmup), departs);
}

std::optional<std::string> Adequacy::shortfall_in_lockstep() const {
  constexpr double periods = 128;
  const TimeScale period{longest_scale().time, "the period of its schedule"};
  return static_cast<double>(run_->now()) < periods * period.time
             ? std::optional(lack(period, periods, "simulation"))
             : std::nullopt;
}

}  // namespace crosspoint
