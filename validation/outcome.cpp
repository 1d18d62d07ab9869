#include "crosspoint/validation/outcome.hpp"

#include <algorithm>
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

bool Outcome::grows(const Measure& measure) const {
  const bool of_class =
      measure.quantity == Quantity::class_delay || measure.quantity == Quantity::class_delay_p99;
  if (status == Status::saturated && (of_class || measure.quantity == Quantity::processor_delay)) {
    const auto& accepted = estimates.at(
        {of_class ? Quantity::class_acceptance : Quantity::processor_acceptance, measure.index});
    // Requests under way at either end of a short run move the ratio a little either way.
    return !accepted || accepted->value + std::min(2 * accepted->half_width.value_or(0), 0.01) < 1;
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

std::string to_string(Outcome::Status status) {
  switch (status) {
    case Outcome::Status::converged:
      return "converged";
    case Outcome::Status::fixed:
      return "fixed";
    case Outcome::Status::imprecise:
      return "imprecise";
    case Outcome::Status::saturated:
      break;
  }
  return "saturated";
}

}  // namespace crosspoint
