#include "scenario/platform/load.hpp"

#include <algorithm>

#include "scenario/platform/platform.hpp"
#include "scenario/traffic/patterns.hpp"

namespace crosspoint {

double busiest_link_load(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (!network.platform || !scenario.load_driven() || scenario.processors.stalls()) {
    return 0;
  }
  const Platform& platform = *network.platform;
  std::vector<double> loads(platform.links.size());
  const auto offer = [&](const Platform::Route& route, double rate, std::uint64_t bytes) {
    for (const std::size_t link : route.links) {
      const auto [bandwidth, shared] = platform.links[link];
      loads[link] += shared ? rate * static_cast<double>(bytes) / bandwidth : 0;
    }
  };
  // A request that a full module drops gets no reply, so replies count only where none is dropped.
  const bool all_answered = scenario.memories.queue == unbounded || scenario.memories.retry;
  const auto matrix = traffic_matrix(scenario);
  for (std::size_t pair = 0; pair < platform.requests.size(); ++pair) {
    const std::size_t processor = pair / scenario.module_count();
    const double rate = scenario.processors.load_of(processor) *
                        matrix->probability(processor, pair % scenario.module_count());
    offer(platform.requests[pair], rate, network.request_size);
    offer(platform.replies[pair], all_answered ? rate : 0, network.reply_size);
  }
  return loads.empty() ? 0 : std::ranges::max(loads);
}

}  // namespace crosspoint
