#include "sim/clocked/paths.hpp"

#include "sim/clocked/routers/timing.hpp"
#include "sim/ticks.hpp"

namespace crosspoint {

Cycle empty_transit(const Scenario& scenario, Cycle on_paths) {
  // Without a reply, the last cycle on the path is also the first of the service.
  const Cycle overlap = scenario.network.packets() && !scenario.network.replies ? 1 : 0;
  return on_paths - overlap + static_cast<Cycle>(scenario.memories.latency) +
         (scenario.queue_adds_a_cycle() ? 1 : 0);
}

Paths::Paths(const Workload& workload, std::size_t replication)
    : scenario_(&workload.scenario()),
      choices_(scenario_->run.seed, replication, Purpose::path),
      lengths_(*scenario_, replication) {
  const Network& network = scenario_->network;
  if (!scenario_->has_shape() && network.packets()) {
    unequal_ = {&workload.wiring(Direction::requests),
                network.replies ? &workload.wiring(Direction::replies) : nullptr};
    return;
  }
  common_time_ = static_cast<Cycle>(time_on_longest_path(*scenario_));
  has_equal_hops_ = network.wormhole() && scenario_->shape().stages() > 1;
  if (lengths_.are_fixed()) {
    common_transit_ = own_transit(Packet{});
  }
}

void Paths::walk_if_unequal(const Packet& packet, Direction direction, auto visit) const {
  const Wiring* wiring = unequal_[static_cast<std::size_t>(direction)];
  if (wiring == nullptr) {
    return;
  }
  const std::size_t module = packet.request.module;
  const bool back = direction == Direction::replies;
  wiring->walk(back ? module : packet.processor, back ? packet.processor : module,
               draw_for(packet, direction),
               [&](std::size_t number) { visit(wiring->graph.links()[number]); });
}

Cycle Paths::own_transit(const Packet& packet) const {
  const Cycle back = scenario_->network.replies ? time_on_path(packet, Direction::replies) : 0;
  return crosspoint::empty_transit(*scenario_,
                                   common_time_ + time_on_path(packet, Direction::requests) + back);
}

/// What is not in `common_time_`.
Cycle Paths::time_on_path(const Packet& packet, Direction direction) const {
  const Network& network = scenario_->network;
  const std::size_t length = flits(packet, direction);
  if (network.wormhole()) {
    return time_among_routers(packet, direction, length);
  }
  std::size_t cycles = (length - 1) * network.transfer_cycles();
  walk_if_unequal(packet, direction, [&](const Graph::Link& link) {
    cycles += link.has_buffer(network.input_buffered()) ? network.hop_time(link.delay) : 0;
  });
  return static_cast<Cycle>(cycles);
}

Cycle Paths::time_among_routers(const Packet& packet, Direction direction,
                                std::size_t length) const {
  const Network& network = scenario_->network;
  TailLag lag(network, length);
  if (has_equal_hops_) {
    lag.pass_hop(network.link_delay, network.buffer);  // Each leaves the same lag.
  }
  std::size_t routers = 0;
  std::size_t latencies = 0;
  std::size_t slots = network.buffer;
  walk_if_unequal(packet, direction, [&](const Graph::Link& link) {
    slots = link.slots > 0 ? link.slots : network.buffer;
    routers += link.to.is_terminal() ? 0 : 1;
    if (!link.from.is_terminal() && !link.to.is_terminal()) {
      latencies += latency_of(network, link);
      lag.pass_hop(latency_of(network, link), slots);
    }
  });
  const std::size_t head = routers == 0 ? 0 : head_time(network, routers, latencies);
  return static_cast<Cycle>(head + length - 1 + lag.at_sink(slots));
}

}  // namespace crosspoint
