#include "sim/clocked/paths.hpp"

#include "sim/ticks.hpp"

namespace crosspoint {

Paths::Paths(const Workload& workload, std::size_t replication)
    : scenario_(&workload.scenario()),
      choices_(scenario_->run.seed, replication, Purpose::path),
      common_transit_(scenario_->queue_adds_a_cycle() ? 1 : 0) {
  const Network& network = scenario_->network;
  if (scenario_->has_shape()) {
    common_transit_ += static_cast<Cycle>(time_on_longest_path(*scenario_));
  } else if (network.packets()) {
    unequal_ = {&workload.wiring(Direction::requests),
                network.replies ? &workload.wiring(Direction::replies) : nullptr};
  }
  // Without a reply, the last cycle on the path is also the first of the service. Where that leaves
  // -1, the unsigned sum with a path's own time comes out right.
  common_transit_ -= network.packets() && !network.replies ? 1 : 0;
}

Cycle Paths::time_in(const Wiring& wiring, const Packet& packet, Direction direction) const {
  const Network& network = scenario_->network;
  const std::size_t module = packet.request.module;
  const bool back = direction == Direction::replies;
  std::size_t cycles = 0;
  wiring.walk(back ? module : packet.processor, back ? packet.processor : module,
              draw_for(packet, direction), [&](std::size_t number) {
                const Graph::Link& link = wiring.graph.links()[number];
                cycles +=
                    link.has_buffer(network.input_buffered()) ? network.hop_time(link.delay) : 0;
              });
  return static_cast<Cycle>(cycles);
}

}  // namespace crosspoint
