// The times of a lone packet among virtual-channel routers; see docs/reference/router.md.
#pragma once

#include <algorithm>
#include <cmath>

#include "scenario/link_times.hpp"
#include "sim/random/random.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// The cycles from the sending of a head until it reaches its sink. `latencies` is the sum over the
/// links between its routers.
inline std::size_t head_time(const Network& network, std::size_t routers, std::size_t latencies) {
  return 3 + routers * network.router_time() + latencies;
}

/// Follows how far a lone packet's tail falls behind its head, beyond one cycle per flit. A channel
/// passes only as many flits as it has slots while a credit goes round. The tail then catches up a
/// little in each router, where only the head is routed and waits for a channel.
class TailLag {
 public:
  TailLag(const Network& network, std::size_t flits)
      : network_(&network),
        flits_(static_cast<std::int64_t>(flits)),
        body_time_(static_cast<std::int64_t>(network.switch_delay) +
                   (network.speedup > 1 ? 0 : 1)) {}

  /// A link from a router, and the router at its end.
  void pass_hop(std::size_t latency, std::size_t slots) {
    // With a speed-up, a head that wins in the last step of a cycle crosses in the next, and the
    // flits that follow gain that cycle.
    const auto steps = static_cast<std::size_t>(std::ceil(network_->speedup));
    const std::int64_t gain = steps > 1 && network_->head_steps() % steps == 0 ? 1 : 0;
    const auto head_time = static_cast<std::int64_t>(network_->router_time());
    lag_ = std::max(lag_ - (head_time - body_time_), stalls(latency, slots) - gain);
  }

  /// After the last link, which leads to the sink.
  std::size_t at_sink(std::size_t slots) const { return std::max(lag_, stalls(1, slots)); }

 private:
  std::int64_t stalls(std::size_t latency, std::size_t slots) const {
    const std::size_t loop = body_time_ + 2 * latency + network_->credit_delay;
    return static_cast<std::int64_t>(loop > slots ? (flits_ - 1) / slots * (loop - slots) : 0);
  }

  const Network* network_;
  std::int64_t flits_;
  std::int64_t body_time_;  ///< The time that a flit behind the head spends in a router.
  std::int64_t lag_ = 0;
};

}  // namespace crosspoint
