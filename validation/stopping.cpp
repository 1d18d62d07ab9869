#include "crosspoint/validation/stopping.hpp"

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

bool is_precise(const Outcome& outcome, double precision) {
  const auto within = [&](const Measure& measure, double share) {
    const auto& found = outcome.estimates.at(measure);
    return found && found->half_width && found->value > 0 &&
           *found->half_width <= share * found->value;
  };
  // One path carries few of the requests, so the full precision would take very long.
  constexpr double path_allowance = 5;
  const bool has_path = outcome.status != Outcome::Status::saturated &&
                        outcome.estimates.contains({Quantity::path_delay});
  return std::ranges::all_of(main_measures(outcome),
                             [&](const Measure& measure) { return within(measure, precision); }) &&
         (!has_path || within({Quantity::path_delay}, path_allowance * precision));
}

bool is_long_enough(const Outcome& outcome, const std::vector<Segment>& segments,
                    const RunControl& control) {
  // With this margin on the variance, is_precise() is seldom what holds a run back.
  constexpr double margin = 1.5;
  const auto cycles = static_cast<double>(outcome.length * outcome.replications.size());
  const double factor = student_factor(outcome.replications.size(), control.confidence);
  return segments.size() > 1 &&
         std::ranges::all_of(main_measures(outcome), [&](const Measure& measure) {
           const double variance = margin * variance_rate(measure, outcome, segments) / cycles;
           return factor * std::sqrt(variance) <=
                  control.precision * outcome.estimates.at(measure)->value;
         });
}

}  // namespace crosspoint
