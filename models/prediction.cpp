#include "models/prediction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "models/bounds/busiest_link.hpp"

namespace crosspoint {

std::string to_string(Prediction::Status status) {
  // In the order of the enumeration.
  constexpr std::array words{"solved", "saturated", "not-converged", "too-costly", "out-of-range"};
  return words.at(static_cast<std::size_t>(status));
}

Prediction prediction_of(Measurements values) {
  const auto some = [&](int kind) {
    return std::ranges::any_of(
        values, [kind](const auto& entry) { return std::fpclassify(entry.second) == kind; });
  };
  if (some(FP_INFINITE)) {
    return {Prediction::Status::saturated};
  }
  return values.empty() || some(FP_NAN) ? Prediction{Prediction::Status::not_converged}
                                        : Prediction{Prediction::Status::solved, std::move(values)};
}

Prediction without_fixed_point(const Scenario& scenario) {
  constexpr double rounding = 1e-9;
  const bool full =
      scenario.processors.queue == unbounded && highest_utilization(scenario) >= 1 - rounding;
  return {full ? Prediction::Status::saturated : Prediction::Status::not_converged};
}

double offered_load(const Processors& processors) {
  double offered = 0;
  for (std::size_t processor = 0; processor < processors.count; ++processor) {
    offered += processors.load_of(processor);
  }
  return offered;
}

void add_bandwidth(const Scenario& scenario, double busy, Measurements& values) {
  values[{Quantity::bandwidth}] = busy;
  values[{Quantity::memory_utilization}] = busy / static_cast<double>(scenario.module_count());
  if (scenario.programmed() || scenario.processors.think) {
    values[{Quantity::capacity_share}] = busy / scenario.memory_capacity();
  }
}

Prediction predict_flow(const Scenario& scenario, double delivered) {
  return {Prediction::Status::solved,
          {{{Quantity::throughput}, delivered / static_cast<double>(scenario.processors.count)},
           {{Quantity::bandwidth}, delivered * scenario.memories.service_of(0).mean()}}};
}

Prediction predict_overload(const Scenario& scenario, double delivered) {
  return {Prediction::Status::saturated, predict_flow(scenario, delivered).values};
}

Prediction predict(const Scenario& scenario, const NetworkTotals& totals) {
  const auto& occupancy = totals.occupancy;
  if (std::isinf(occupancy[0])) {
    return {Prediction::Status::saturated};
  }
  const double in_network = std::accumulate(occupancy.begin() + 1, occupancy.end(), 0.0);
  Prediction result = predict_flow(scenario, totals.delivered);
  Measurements& values = result.values;
  values[{Quantity::acceptance}] = totals.delivered / offered_load(scenario.processors);
  values[{Quantity::delay}] = (occupancy[0] + in_network - totals.doomed) / totals.delivered;
  values[{Quantity::network_delay}] = (in_network - totals.doomed_in_network) / totals.delivered;
  if (scenario.processors.queued()) {
    values[{Quantity::processor_queue}] =
        occupancy[0] / static_cast<double>(scenario.processors.count);
  }
  const Shape shape = scenario.shape();
  for (std::size_t stage = 1; stage < occupancy.size(); ++stage) {
    const std::size_t queues = shape.lines(scenario.network.input_buffered() ? stage - 1 : stage);
    values[{Quantity::stage_occupancy, stage}] = occupancy[stage] / static_cast<double>(queues);
  }
  values.insert(totals.details.begin(), totals.details.end());
  if (totals.path_delay) {
    values[{Quantity::path_delay}] = *totals.path_delay;
  }
  return result;
}

}  // namespace crosspoint
