#include "sim/clocked/paths.hpp"

#include "sim/clocked/routers/timing.hpp"
#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

/// Whether every path passes each stage once, on links that are alike.
bool has_equal_paths(const Graph& graph) {
  return std::ranges::all_of(graph.links(),
                             [&](const Graph::Link& link) {
                               const std::size_t next = link.to.is_terminal()
                                                            ? graph.stages() + 1
                                                            : graph.stage_of(link.to);
                               return next == graph.stage_of(link.from) + 1 && link.delay == 0 &&
                                      link.slots == 0 &&
                                      link.storage == Graph::Link::Storage::buffer;
                             }) &&
         std::ranges::none_of(graph.switches(), &Graph::Node::is_passage);
}

}  // namespace

Cycle empty_transit(const Scenario& scenario, Cycle on_paths) {
  const Cycle overlap = scenario.network.service_overlaps_path() ? 1 : 0;
  return on_paths - overlap + static_cast<Cycle>(scenario.memories.latency) +
         (scenario.queue_adds_a_cycle() ? 1 : 0);
}

Paths::Paths(const Workload& workload, std::size_t replication)
    : scenario_(&workload.scenario()),
      choices_(scenario_->run.seed, replication, Purpose::path),
      lengths_(*scenario_, replication) {
  const Network& network = scenario_->network;
  if (!scenario_->has_shape()) {
    const Wiring& requests = workload.wiring(Direction::requests);
    const Wiring* replies = network.replied() ? &workload.wiring(Direction::replies) : nullptr;
    if (!has_equal_paths(requests.graph) ||
        (replies != nullptr && (replies->graph.stages() != requests.graph.stages() ||
                                !has_equal_paths(replies->graph)))) {
      unequal_ = {&requests, replies};
      constexpr std::size_t most_pairs = std::size_t{1} << 14U;
      const std::size_t pairs = scenario_->processors.count * scenario_->module_count();
      const bool pairs_decide = lengths_.are_fixed() && requests.is_tabulated() &&
                                (replies == nullptr || replies->is_tabulated());
      by_pair_.resize(pairs_decide && pairs <= most_pairs ? pairs : 0);
      return;
    }
    common_part_.hops = static_cast<std::uint32_t>(requests.graph.stages());
  }
  common_part_.transit = static_cast<Cycle>(time_on_longest_path(*scenario_));
  has_equal_hops_ = network.wormhole() && scenario_->census().most_hops > 1;
  if (lengths_.are_fixed()) {
    common_length_ = own_length(Packet{});
  }
}

std::uint32_t Paths::walk_if_unequal(const Packet& packet, Direction direction, auto visit) const {
  const Wiring* wiring = unequal_[static_cast<std::size_t>(direction)];
  if (wiring == nullptr) {
    return 0;
  }
  const std::size_t module = packet.request.module;
  const bool back = direction == Direction::replies;
  std::uint32_t hops = 0;
  wiring->walk(back ? module : packet.processor, back ? packet.processor : module,
               draw_for(packet, direction), [&](std::size_t number) {
                 const Graph::Link& link = wiring->graph.links()[number];
                 hops += wiring->graph.leads_to_hop(link) ? 1 : 0;
                 visit(link);
               });
  return hops;
}

Paths::Length Paths::remembered_length(const Packet& packet) {
  if (by_pair_.empty()) {
    return own_length(packet);
  }
  Length& known = by_pair_[packet.request.module * scenario_->processors.count + packet.processor];
  return known = known.hops > 0 ? known : own_length(packet);
}

Paths::Length Paths::own_length(const Packet& packet) const {
  const Length there = along(packet, Direction::requests);
  const Cycle back = scenario_->network.replied() ? along(packet, Direction::replies).transit : 0;
  return {empty_transit(*scenario_, common_part_.transit + there.transit + back),
          common_part_.hops + there.hops};
}

/// What is not in `common_part_`.
Paths::Length Paths::along(const Packet& packet, Direction direction) const {
  const Network& network = scenario_->network;
  const std::size_t length = flits(packet, direction);
  if (network.wormhole()) {
    return among_routers(packet, direction, length);
  }
  auto cycles = static_cast<Cycle>((length - 1) * network.transfer_cycles());
  const std::uint32_t hops = walk_if_unequal(packet, direction, [&](const Graph::Link& link) {
    cycles += network.packets() ? time_on_link(network, link) : 0;
  });
  return {cycles, hops};
}

Paths::Length Paths::among_routers(const Packet& packet, Direction direction,
                                   std::size_t length) const {
  const Network& network = scenario_->network;
  TailLag lag(network, length);
  if (has_equal_hops_) {
    lag.pass_hop(network.link_delay, network.buffer);  // Each leaves the same lag.
  }
  std::size_t routers = 0;
  std::size_t latencies = 0;
  std::size_t slots = network.buffer;
  const std::uint32_t hops = walk_if_unequal(packet, direction, [&](const Graph::Link& link) {
    slots = link.slots_or(network.buffer);
    routers += link.to.is_terminal() ? 0 : 1;
    if (link.joins_switches()) {
      latencies += latency_of(network, link);
      lag.pass_hop(latency_of(network, link), slots);
    }
  });
  const std::size_t head = routers == 0 ? 0 : head_time(network, routers, latencies);
  return {static_cast<Cycle>(head + length - 1 + lag.at_sink(slots)), hops};
}

}  // namespace crosspoint
