// The times of a lone packet among virtual-channel routers; see docs/router.md.
#pragma once

#include "scenario/scenario.hpp"
#include "sim/random/random.hpp"
#include "topologies/graph.hpp"

namespace crosspoint {

/// The cycles that a flit or a credit spends on a link. Terminals stand right beside their routers.
inline Cycle latency_of(const Network& network, const Graph::Link& link) {
  if (link.from.is_terminal() || link.to.is_terminal()) {
    return 1;
  }
  return link.delay > 0 ? link.delay : static_cast<Cycle>(network.link_delay);
}

/// The cycles from the sending of a head until it reaches its sink. `latencies` is the sum over the
/// links between its routers.
inline std::size_t head_time(const Network& network, std::size_t routers, std::size_t latencies) {
  return 3 + routers * network.router_time() + latencies;
}

/// The cycles for which the further flits of a packet wait for credits of one link that leaves a
/// router. A channel passes only as many flits as it has slots while a credit goes round.
inline std::size_t credit_stalls(const Network& network, std::size_t flits, std::size_t slots,
                                 std::size_t latency) {
  const std::size_t traversal = network.switch_delay + (network.speedup > 1 ? 0 : 1);
  const std::size_t loop = traversal + 2 * latency + network.credit_delay;
  return loop > slots ? (flits - 1) / slots * (loop - slots) : 0;
}

}  // namespace crosspoint
