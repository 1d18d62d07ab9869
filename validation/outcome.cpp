#include "validation/outcome.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace crosspoint {

Estimates estimate_all(const std::vector<Measurements>& replications, double confidence) {
  Estimates estimates;
  for (const auto& [measure, first_value] : replications.front()) {
    std::vector<double> samples;
    samples.reserve(replications.size());
    for (const Measurements& replication : replications) {
      samples.push_back(replication.at(measure));
    }
    const bool complete = std::ranges::none_of(samples, [](double x) { return std::isnan(x); });
    estimates[measure] = complete ? std::optional(estimate(samples, confidence)) : std::nullopt;
  }
  return estimates;
}

std::optional<Estimate> Outcome::find(const Measure& measure) const {
  const auto found = estimates.find(measure);
  return found == estimates.end() ? std::nullopt : found->second;
}

bool Outcome::replications_agree(const Measure& measure) const {
  const double first = replications.front().at(measure);
  return std::ranges::all_of(replications, [&](const Measurements& own) {
    return own.at(measure) == first || (std::isnan(first) && std::isnan(own.at(measure)));
  });
}

bool Outcome::replications_agree() const {
  return std::ranges::all_of(estimates,
                             [this](const auto& entry) { return replications_agree(entry.first); });
}

bool Outcome::grows(const Measure& measure) const {
  const bool of_class =
      measure.quantity == Quantity::class_delay || measure.quantity == Quantity::class_delay_p99;
  if (status == Status::saturated && (of_class || measure.quantity == Quantity::processor_delay)) {
    const auto& accepted = estimates.at(
        {of_class ? Quantity::class_acceptance : Quantity::processor_acceptance, measure.index});
    // Requests under way at either end of a short run move the ratio a little either way.
    constexpr double most_slack = 0.01;
    return !accepted ||
           accepted->value + std::min(2 * accepted->half_width.value_or(0), most_slack) < 1;
  }
  const InOverload behaviour = info(measure.quantity).in_overload;
  return behaviour == InOverload::grows ||
         (behaviour == InOverload::grows_if_inner_queues_can && inner_queues_unbounded);
}

void Outcome::drop_growing_measures() {
  for (auto& [measure, found] : estimates) {
    if (grows(measure)) {
      found.reset();
      for (Measurements& replication : replications) {
        replication[measure] = std::nan("");
      }
    }
  }
}

void Outcome::widen_by(double share) {
  for (auto& [measure, found] : estimates) {
    if (found && found->half_width) {
      *found->half_width += share * std::abs(found->value);
    }
  }
}

bool cast_doubt(const std::vector<std::string>& warnings) {
  return std::ranges::any_of(warnings, [](const std::string& warning) {
    return warning.starts_with(too_short_mark) || warning.starts_with(broken_law_mark);
  });
}

std::string to_string(Outcome::Status status) {
  constexpr std::array names{"converged", "fixed", "imprecise", "saturated", "deadlocked"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace crosspoint
