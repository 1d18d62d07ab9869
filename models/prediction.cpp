#include "crosspoint/models/prediction.hpp"

#include <numeric>

namespace crosspoint {

std::string to_string(Prediction::Status status) {
  switch (status) {
    case Prediction::Status::solved:
      return "solved";
    case Prediction::Status::saturated:
      return "saturated";
    case Prediction::Status::not_converged:
      break;
  }
  return "not-converged";
}

Prediction predict(const Scenario& scenario, const NetworkTotals& totals) {
  const auto ports = static_cast<double>(scenario.processors.count);
  double offered = 0;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    offered += scenario.processors.load_of(processor);
  }
  const auto& occupancy = totals.occupancy;
  const double in_network = std::accumulate(occupancy.begin() + 1, occupancy.end(), 0.0);

  Measurements values{
      {{Quantity::throughput}, totals.delivered / ports},
      {{Quantity::bandwidth}, totals.delivered},
      {{Quantity::acceptance}, totals.delivered / offered},
      {{Quantity::delay}, (occupancy[0] + in_network - totals.doomed) / totals.delivered},
      {{Quantity::network_delay}, (in_network - totals.doomed_in_network) / totals.delivered},
  };
  if (scenario.processors.queued()) {
    values[{Quantity::processor_queue}] = occupancy[0] / ports;
  }
  for (std::size_t stage = 1; stage < occupancy.size(); ++stage) {
    values[{Quantity::stage_occupancy, stage}] = occupancy[stage] / ports;
  }
  return {Prediction::Status::solved, values};
}

}  // namespace crosspoint
