#include "validation/stopping/stopping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "validation/checks/laws.hpp"

namespace crosspoint {
namespace {

std::vector<Measure> main_measures(const Outcome& outcome) {
  if (outcome.status == Outcome::Status::saturated) {
    return {{Quantity::throughput}};
  }
  std::vector<Measure> measures{{Quantity::throughput}, {Quantity::delay}};
  if (outcome.estimates.contains({Quantity::execution_time})) {
    measures.push_back({Quantity::execution_time});
  }
  return measures;
}

/// Batch means with unequal batches: the variance of a mean, times the length that it covers. NaN
/// if some segment has no value.
double variance_rate(const Measure& measure, const Outcome& outcome,
                     const std::vector<Segment>& segments) {
  double squares = 0;
  for (const Segment& segment : segments) {
    for (std::size_t index = 0; index < outcome.replications.size(); ++index) {
      const double deviation =
          segment.replications[index].at(measure) - outcome.replications[index].at(measure);
      squares += static_cast<double>(segment.length) * deviation * deviation;
    }
  }
  return squares / static_cast<double>((segments.size() - 1) * outcome.replications.size());
}

/// How many times as long a run must go on that has first reached `precision`.
///
/// A queue's delay is skewed: a run that has had no long excursion yet is both too low and too
/// calm, and so stops early. At a coarse precision that spoils the coverage, and a longer run whose
/// end no longer depends on its values restores it.
double extension_after(double precision) {
  constexpr double fine_enough = 0.03;
  return std::clamp(std::pow(precision / fine_enough, 2), 1.0, 4.0);
}

}  // namespace

double StoppingRule::observed_precision(const Outcome& outcome) {
  const auto precision_of = [&](const Measure& measure) {
    const auto found = outcome.find(measure);
    return found && found->half_width && found->value > 0 ? *found->half_width / found->value
                                                          : HUGE_VAL;
  };
  double worst = 0;
  for (const Measure& measure : main_measures(outcome)) {
    worst = std::max(worst, precision_of(measure));
  }
  // One path carries few of the requests, so the full precision would take very long.
  constexpr double path_allowance = 5;
  const bool has_path = outcome.status != Outcome::Status::saturated &&
                        outcome.estimates.contains({Quantity::path_delay});
  return std::max(worst, has_path ? precision_of({Quantity::path_delay}) / path_allowance : 0);
}

double StoppingRule::expected_precision(const Outcome& outcome) const {
  const std::vector<Segment> segments = run_->segments_from(outcome.warmup);
  // With this margin on the variance, observed_precision() is seldom what holds a run back.
  constexpr double margin = 1.5;
  const auto cycles = static_cast<double>(outcome.length * outcome.replications.size());
  const double factor = student_factor(outcome.replications.size(), scenario_->run.confidence);
  double worst = 0;
  for (const Measure& measure : main_measures(outcome)) {
    const double variance = margin * variance_rate(measure, outcome, segments) / cycles;
    const double precision = factor * std::sqrt(variance) / outcome.estimates.at(measure)->value;
    worst = std::max(worst, segments.size() < 2 || std::isnan(precision) ? HUGE_VAL : precision);
  }
  return worst;
}

bool StoppingRule::stays_apart(const Outcome& settled) {
  constexpr std::uint64_t long_after = 32;  // Times the length at which the run had settled.
  constexpr double far_more = 16;
  first_settled_ = std::min(first_settled_, run_->now());
  return run_->now() >= long_after * first_settled_ && std::isfinite(settled.precision_reached) &&
         far_more * expected_precision(settled) < observed_precision(settled);
}

bool StoppingRule::accepts(Outcome& outcome, bool may_go_on) {
  const auto now = static_cast<double>(run_->now());
  if (!first_precision_) {
    first_precision_ = outcome.precision_reached;
    earliest_end_ = now * extension_after(outcome.precision_reached);
  }
  outcome.precision_reached = std::max(outcome.precision_reached, *first_precision_);
  if (may_go_on && outcome.status != Outcome::Status::saturated && now < earliest_end_) {
    return false;
  }
  outcome.warnings = broken_laws(*scenario_, outcome, run_->window_from(outcome.warmup));
  if (outcome.warnings.empty()) {
    return true;
  }
  constexpr std::uint64_t much_longer = 8;
  first_contradiction_ = std::min(first_contradiction_, run_->now());
  outcome.status = Outcome::Status::imprecise;
  outcome.precision_reached = scenario_->run.precision;
  return !may_go_on || run_->now() >= much_longer * first_contradiction_;
}

std::string reason_to_go_on(const Scenario& scenario, const Outcome& outcome, bool settled) {
  if (!settled) {
    return scenario.can_saturate()
               ? "the queues have neither settled nor clearly saturated, which takes long near "
                 "saturation"
               : "the system has not settled";
  }
  const double precision = StoppingRule::observed_precision(outcome);
  if (precision <= scenario.run.precision || !std::isfinite(precision)) {
    return "a longer run must confirm its intervals";
  }
  std::string cause;
  if (scenario.bursty()) {
    cause = "; bursts make it narrow slowly";
  } else if (scenario.can_saturate() &&
             2 * outcome.value_of({Quantity::waiting}) > outcome.value_of({Quantity::delay})) {
    cause = "; near saturation it narrows slowly";
  }
  return fmt::format("an interval is still ±{:.2g}% where run.precision asks for ±{:g}%{}",
                     100 * precision, 100 * scenario.run.precision, cause);
}

}  // namespace crosspoint
