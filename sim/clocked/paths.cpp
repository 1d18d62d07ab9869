#include "sim/clocked/paths.hpp"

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
  if (!scenario_->has_flits()) {
    common_transit_ = crosspoint::empty_transit(*scenario_, common_time_);
  }
}

Cycle Paths::own_transit(const Packet& packet) const {
  const Cycle back = scenario_->network.replies ? time_on_path(packet, Direction::replies) : 0;
  return crosspoint::empty_transit(*scenario_,
                                   common_time_ + time_on_path(packet, Direction::requests) + back);
}

/// What is not in `common_time_`.
Cycle Paths::time_on_path(const Packet& packet, Direction direction) const {
  const Network& network = scenario_->network;
  std::size_t cycles = (flits(packet, direction) - 1) * network.transfer_cycles();
  const Wiring* wiring = unequal_[static_cast<std::size_t>(direction)];
  if (wiring == nullptr) {
    return static_cast<Cycle>(cycles);
  }
  const std::size_t module = packet.request.module;
  const bool back = direction == Direction::replies;
  wiring->walk(back ? module : packet.processor, back ? packet.processor : module,
               draw_for(packet, direction), [&](std::size_t number) {
                 const Graph::Link& link = wiring->graph.links()[number];
                 cycles +=
                     link.has_buffer(network.input_buffered()) ? network.hop_time(link.delay) : 0;
               });
  return static_cast<Cycle>(cycles);
}

}  // namespace crosspoint
