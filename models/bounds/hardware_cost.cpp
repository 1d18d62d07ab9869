#include "models/catalogue.hpp"
#include "topologies/cost.hpp"

namespace crosspoint {
namespace {

/// The slots of the replies' mirror image stand at the other end of each stage.
std::size_t count_slots(const Network& network, const Shape& shape) {
  if (!network.buffered()) {
    return 0;
  }
  const std::size_t inputs = shape.lines(0, shape.stages() - 1);
  const std::size_t outputs = shape.lines(1, shape.stages());
  const std::size_t one_way = network.input_buffered() ? inputs : outputs;
  return network.buffer * (network.replies ? inputs + outputs : one_way);
}

Prediction solve_hardware_cost(const Scenario& scenario) {
  const Shape shape = scenario.shape();
  const Cost cost = hardware_cost(shape, scenario.network.replied());
  Measurements values{{{Quantity::crosspoints}, static_cast<double>(cost.crosspoints)},
                      {{Quantity::arbiters}, static_cast<double>(cost.arbiters)},
                      {{Quantity::bus_load}, static_cast<double>(cost.bus_load)}};
  if (scenario.network.slots() != unbounded) {
    values[{Quantity::buffer_slots}] = static_cast<double>(count_slots(scenario.network, shape));
  }
  return {Prediction::Status::solved, values};
}

}  // namespace

Model hardware_cost_model() {
  return {"hardware-cost",
          "Bhuyan, Yang and Agrawal 1989, table 4",
          "Crosspoints, arbiters, buffer slots and bus load.",
          [](const Scenario& scenario) {
            return scenario.network.clocked() ? Fit::exact() : Fit::none("needs a clocked system");
          },
          solve_hardware_cost,
          Model::Role::informs};
}

}  // namespace crosspoint
