// The time that a link of a graph takes, for the engines and the models alike.
#pragma once

#include "scenario/scenario.hpp"
#include "topologies/graph.hpp"

namespace crosspoint {

/// Whether the links between switches take no time, so that a packet which finds its way free
/// crosses the whole network in the time of a single switch.
inline bool has_instant_links(const Network& network) {
  return network.buffered() && network.link_delay == 0;
}

/// The cycles that the head of a packet takes on a link, if switches move whole packets.
inline std::uint32_t time_on_link(const Network& network, const Graph::Link& link) {
  const bool takes_time =
      link.has_buffer(network.input_buffered()) && link.storage == Graph::Link::Storage::buffer;
  if (takes_time && link.delay == 0 && has_instant_links(network)) {
    return link.joins_switches() ? 0 : static_cast<std::uint32_t>(network.transfer_cycles());
  }
  return takes_time ? static_cast<std::uint32_t>(network.hop_time(link.delay)) : 0;
}

/// The same summed over a path through `switches` whose links have no delay of their own.
inline std::size_t time_on_path(const Network& network, std::size_t switches) {
  return has_instant_links(network) ? network.transfer_cycles() : switches * network.hop_time();
}

/// The cycles that a flit or a credit spends on a link among virtual-channel routers. Terminals
/// stand right beside their routers.
inline std::uint32_t latency_of(const Network& network, const Graph::Link& link) {
  if (!link.joins_switches()) {
    return 1;
  }
  return link.delay > 0 ? link.delay : static_cast<std::uint32_t>(network.link_delay);
}

}  // namespace crosspoint
