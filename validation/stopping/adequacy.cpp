#include "validation/stopping/adequacy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/ticks.hpp"
#include "validation/scales/signal_stocks.hpp"

namespace crosspoint {

std::string Adequacy::as_span(double ticks) const {
  return scenario_->network.clocked()
             ? fmt::format("{:.10g} cycles", std::ceil(ticks))
             : fmt::format("a time of {:.4g}", ticks * Ticks(*scenario_).duration);
}

TimeScale Adequacy::longest_scale() const {
  // Queues that grow without end have no steady state to wait for.
  return overloaded() ? scales_->given() : scales_->settling(run_->activity());
}

std::optional<std::uint64_t> Adequacy::detected_warmup(Start start) const {
  const std::uint64_t now = run_->now();
  const auto transient = run_->history().transient_end();
  const double by_scales = TimeScales::in_warmup * longest_scale().time;
  if (!transient || scales_->overloaded() || 2 * by_scales > static_cast<double>(now)) {
    return std::nullopt;
  }
  // A late mark staggers the replications over a longer time.
  const std::uint64_t share = start == Start::out_of_phase ? run_->mark_until(now / 2) : now / 8;
  const std::uint64_t warmup = run_->mark_from(
      std::max({2 * *transient, share, static_cast<std::uint64_t>(std::ceil(by_scales))}));
  return 2 * warmup <= now ? std::optional(warmup) : std::nullopt;
}

std::string Adequacy::lack(const TimeScale& scale, double multiple,
                           std::string_view of_what) const {
  constexpr double longest_run = 1e15;
  if (scale.time > longest_run) {
    return fmt::format("{} takes longer than any run", scale.name);
  }
  return fmt::format("{} takes {}, which calls for {} of {}", scale.name, as_span(scale.time),
                     as_span(multiple * scale.time), of_what);
}

std::optional<std::string> Adequacy::shortfall(const Outcome& outcome) const {
  const RunControl& control = scenario_->run;
  const TimeScale scale = longest_scale();
  const bool warmed_up = static_cast<double>(outcome.warmup) >= TimeScales::in_warmup * scale.time;
  // What a given warm-up leaves of the transient must be thinned out by a much longer run.
  constexpr double thinning = 64;
  const double multiple = control.warmup && !warmed_up ? thinning : TimeScales::in_run;
  // A run of a given length needs only its warm-up. A saturated one that cannot go on needs
  // nothing.
  const bool excused =
      run_->saturated() ? control.length || run_->out_of_memory() : control.length && warmed_up;
  if (static_cast<double>(run_->now()) < multiple * scale.time && !excused &&
      !control.measures_start()) {
    return control.length ? lack(scale, TimeScales::in_warmup, "warm-up")
                          : lack(scale, multiple, "simulation");
  }
  const auto unseen = scales_->rare_outcomes().unseen(outcome);
  return unseen ? unseen : draining_signal(*scenario_, outcome);
}

bool Adequacy::in_lockstep(const Outcome& outcome) const {
  const auto throughput = outcome.find({Quantity::throughput});
  if (!throughput || !throughput->half_width || throughput->value == 0) {
    return false;
  }
  const double error = run_->completions().common_swing(outcome.warmup) /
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
