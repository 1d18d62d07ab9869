#include "validation/stopping/stopping.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace

double observed_precision(const Outcome& outcome) {
  const auto precision_of = [&](const Measure& measure) {
    const auto& found = outcome.estimates.at(measure);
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

double expected_precision(const Outcome& outcome, const std::vector<Segment>& segments,
                          double confidence) {
  // With this margin on the variance, observed_precision() is seldom what holds a run back.
  constexpr double margin = 1.5;
  const auto cycles = static_cast<double>(outcome.length * outcome.replications.size());
  const double factor = student_factor(outcome.replications.size(), confidence);
  double worst = 0;
  for (const Measure& measure : main_measures(outcome)) {
    const double variance = margin * variance_rate(measure, outcome, segments) / cycles;
    const double precision = factor * std::sqrt(variance) / outcome.estimates.at(measure)->value;
    worst = std::max(worst, segments.size() < 2 || std::isnan(precision) ? HUGE_VAL : precision);
  }
  return worst;
}

double extension_after(double precision) {
  constexpr double fine_enough = 0.03;
  return std::clamp(std::pow(precision / fine_enough, 2), 1.0, 4.0);
}

}  // namespace crosspoint
