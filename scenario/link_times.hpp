// The time that a link of a graph takes, for the engines and the models alike.
#pragma once

#include "scenario/scenario.hpp"
#include "topologies/graph.hpp"

namespace crosspoint {

/// The cycles that the head of a packet takes on a link, if switches move whole packets.
inline std::uint32_t time_on_link(const Network& network, const Graph::Link& link) {
  const bool takes_time =
      link.has_buffer(network.input_buffered()) && link.storage == Graph::Link::Storage::buffer;
  return takes_time ? static_cast<std::uint32_t>(network.hop_time(link.delay)) : 0;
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
