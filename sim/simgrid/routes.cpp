#include <algorithm>
#include <map>
#include <simgrid/s4u.hpp>

#include "crosspoint/sim/simgrid/tasks.hpp"

namespace crosspoint::actors {

namespace s4u = simgrid::s4u;

void describe_routes(s4u::Engine& engine, const Channel& channel) {
  load_platform(engine, channel.receive_text());
  engine.seal_platform();
  // Shorter names first, so that node-2 comes before node-10.
  std::vector<s4u::Host*> hosts = engine.get_all_hosts();
  std::ranges::sort(hosts, {}, [](const s4u::Host* host) {
    return std::pair(host->get_name().size(), host->get_name());
  });
  for (const s4u::Host* host : hosts) {
    channel.send(host->get_name());
  }
  channel.send(std::string());

  // Each answer is the latency, and for every link its number, bandwidth and whether it is shared.
  std::map<const s4u::Link*, std::size_t> numbers;
  while (true) {
    const s4u::Host* from = engine.host_by_name(channel.receive_text());
    const s4u::Host* to = engine.host_by_name(channel.receive_text());
    std::vector<s4u::Link*> links;
    double latency = 0;
    from->route_to(to, links, &latency);
    if (links.empty() && latency == 0) {
      give_up("there is no route from " + from->get_name() + " to " + to->get_name());
    }
    std::vector<double> answer{latency};
    for (const s4u::Link* link : links) {
      const bool shared = link->get_sharing_policy() != s4u::Link::SharingPolicy::FATPIPE;
      answer.insert(answer.end(),
                    {static_cast<double>(numbers.try_emplace(link, numbers.size()).first->second),
                     link->get_bandwidth(), shared ? 1.0 : 0.0});
    }
    channel.send(answer);
  }
}

}  // namespace crosspoint::actors
