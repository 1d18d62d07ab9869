// The hardware of a network, counted as in Table 4 of Bhuyan, Yang and Agrawal (1989).
#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

struct Cost {
  std::size_t crosspoints = 0;  ///< For buses, the connections to them.
  std::size_t arbiters = 0;
  std::size_t bus_load = 0;  ///< The devices on one wire.
  std::size_t slots = 0;
};

/// Buses carry both directions. The table gives B as their load, but its text N + M, which is what
/// hangs on each bus.
Cost cost_of_buses(const Scenario& scenario) {
  const std::size_t devices = scenario.processors.count + scenario.module_count();
  return {scenario.network.buses * devices, scenario.module_count() + 1, devices};
}

/// The slots that the link into an input fills, if a queue has `each`.
std::size_t slots_at_input(const Network& network, SwitchSize size, std::size_t each) {
  if (network.wormhole()) {
    return network.channels * each;
  }
  return network.has_crosspoint_buffers() ? each
                                          : network.buffering->buffers(size) / size.inputs * each;
}

/// Buffers without a bound count for nothing.
std::size_t slots_of(const Network& network, SwitchSize size) {
  const auto bounded = [](std::size_t slots) { return slots == unbounded ? 0 : slots; };
  const std::size_t waiting = network.combines() ? bounded(network.wait_buffer) : 0;
  if (!network.input_buffered()) {
    return network.buffered() ? network.buffering->buffers(size) * bounded(network.buffer) + waiting
                              : 0;
  }
  // With a speed-up an output queues the packets that hold the credits of the next input.
  const std::size_t ports = size.inputs + (network.sped_up() ? size.outputs : 0);
  const std::size_t crosspoints = network.has_crosspoint_buffers() ? size.inputs * size.outputs : 0;
  return ports * slots_at_input(network, size, bounded(network.slots())) +
         crosspoints * bounded(network.buffer) + waiting;
}

void add_switches(const Network& network, SwitchSize size, std::size_t count, Cost& cost) {
  const std::size_t inputs = size.inputs * (network.wormhole() ? network.input_speedup : 1);
  const std::size_t channels = network.wormhole() ? network.channels : 0;
  cost.crosspoints += count * inputs * size.outputs;
  cost.arbiters += count * (size.outputs + (network.has_parallel_queues() ? inputs : 0) +
                            channels * (size.inputs + size.outputs));
  cost.slots += count * slots_of(network, size);
}

/// A switch has one wait buffer for both directions.
Network of_replies(Network network) {
  network.wait_buffer = 0;
  return network;
}

/// Stage by stage, which is far quicker than building the graph. Replies take the mirror image.
void add_stages(const Network& network, const Shape& shape, Cost& cost) {
  for (std::size_t stage = 0; const SwitchSize size : shape.switches) {
    const std::size_t count = shape.lines(stage++) / size.inputs;
    add_switches(network, size, count, cost);
    add_switches(of_replies(network), {size.outputs, size.inputs}, network.replied() ? count : 0,
                 cost);
  }
}

void add_graph(const Network& network, const Graph& graph, Cost& cost) {
  for (const Graph::Node& node : graph.switches()) {
    add_switches(network, node.size, 1, cost);
    // A register is only its slots, and a fork has nothing to arbitrate.
    cost.crosspoints -= node.is_register() ? 1 : 0;
    cost.arbiters -= node.is_passage && node.size.inputs == 1 ? node.size.outputs : 0;
  }
  for (const Graph::Link& link : graph.links()) {
    if (network.buffered() && (link.slots > 0 || link.is_wire()) &&
        link.has_buffer(network.input_buffered())) {
      const std::size_t queues =
          network.input_buffered() ? slots_at_input(network, graph.switches()[link.to.node].size, 1)
                                   : 1;
      cost.slots +=
          queues * link.slots - (network.slots() == unbounded ? 0 : queues * network.slots());
    }
  }
}

Cost cost_of_switches(const Scenario& scenario) {
  const Network& network = scenario.network;
  Cost cost{.bus_load = network.is_crossbar() ? scenario.processors.count : 1};
  if (scenario.has_shape()) {
    add_stages(network, scenario.shape(), cost);
    return cost;
  }
  add_graph(network, scenario.wiring(Direction::requests)->graph, cost);
  if (network.replied()) {
    add_graph(network, scenario.wiring(Direction::replies)->graph, cost);
  }
  return cost;
}

Prediction solve_hardware_cost(const Scenario& scenario) {
  const Cost cost =
      scenario.network.on_buses() ? cost_of_buses(scenario) : cost_of_switches(scenario);
  Measurements values{{{Quantity::crosspoints}, static_cast<double>(cost.crosspoints)},
                      {{Quantity::arbiters}, static_cast<double>(cost.arbiters)},
                      {{Quantity::bus_load}, static_cast<double>(cost.bus_load)}};
  if (!scenario.network.buffered() || scenario.network.buffer != unbounded) {
    values[{Quantity::buffer_slots}] = static_cast<double>(cost.slots);
  }
  return {Prediction::Status::solved, values};
}

}  // namespace

Model hardware_cost_model() {
  return {.name = "hardware-cost",
          .citation = "Bhuyan, Yang and Agrawal 1989, table 4",
          .summary = "Crosspoints, arbiters, buffer slots and bus load.",
          .accepts = {needs_words("network.timing", {"clocked"}, "a clocked system"),
                      takes_common_keys(), takes_clocked_networks(), takes_tag_or_renewal(),
                      takes_words("traffic.mapping", {"interleaved", "block"}),
                      takes_keys({"processors.program", "processors.tasks",
                                  "processors.switch_time", "processors.weights", "traffic.word"})},
          .assess = always_exact,
          .solve = solve_hardware_cost,
          .role = Model::Role::informs};
}

}  // namespace crosspoint
