#include "models/asynchronous/thinking_processors.hpp"

#include "models/terminal_measures.hpp"
#include "scenario/traffic/traffic_parts.hpp"
#include "support/lists.hpp"

namespace crosspoint {

Prediction predict_closed(const Scenario& scenario, const std::vector<double>& rates,
                          std::optional<double> common_delay) {
  using enum Quantity;
  const double think = mean_think(scenario);
  const double each = sum_of(rates) / static_cast<double>(rates.size());
  Measurements values{{{throughput}, each},
                      {{delay}, common_delay.value_or(1 / each - think)},
                      {{processor_utilization}, each * think}};
  for (std::size_t index = 0; scenario.observe.processors && index < rates.size(); ++index) {
    values[{processor_throughput, index}] = rates[index];
    values[{processor_delay, index}] = common_delay.value_or(1 / rates[index] - think);
  }
  const std::vector<double> served =
      TrafficParts(scenario).module_rates([&](std::size_t processor) { return rates[processor]; });
  double busy = 0;
  for (std::size_t module = 0; module < served.size(); ++module) {
    busy += served[module] * scenario.memories.service_of(module).mean();
    add_module(scenario, module, served[module], values);
  }
  add_bandwidth(scenario, busy, values);
  return {Prediction::Status::solved, values};
}

}  // namespace crosspoint
