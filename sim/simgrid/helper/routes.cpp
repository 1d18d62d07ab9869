#include <algorithm>
#include <fstream>
#include <map>
#include <simgrid/s4u.hpp>

#include "sim/simgrid/helper/tasks.hpp"

namespace crosspoint::actors {
namespace {

using LinkNumbers = std::map<const s4u::Link*, std::size_t>;

void send_hosts(const s4u::Engine& engine, const Channel& channel) {
  // Shorter names first, so that node-2 comes before node-10.
  std::vector<s4u::Host*> hosts = engine.get_all_hosts();
  std::ranges::sort(hosts, {}, [](const s4u::Host* host) {
    return std::pair(host->get_name().size(), host->get_name());
  });
  for (const s4u::Host* host : hosts) {
    if (host->get_name().empty()) {
      give_up("a host has an empty id");
    }
    channel.send(host->get_name());
  }
  channel.send(std::string());
}

/// Sends the latency, and for every link its number, bandwidth and whether it is shared. The names
/// of the links that no earlier route had follow.
void send_route(const s4u::Host* from, const s4u::Host* to, LinkNumbers& numbers,
                const Channel& channel) {
  std::vector<s4u::Link*> links;
  double latency = 0;
  from->route_to(to, links, &latency);
  if (links.empty() && latency == 0) {
    give_up("there is no route from " + from->get_name() + " to " + to->get_name());
  }
  std::vector<double> answer{latency};
  std::vector<std::string> names;
  for (const s4u::Link* link : links) {
    const bool shared = link->get_sharing_policy() != s4u::Link::SharingPolicy::FATPIPE;
    const auto [entry, is_new] = numbers.try_emplace(link, numbers.size());
    answer.insert(answer.end(),
                  {static_cast<double>(entry->second), link->get_bandwidth(), shared ? 1.0 : 0.0});
    if (is_new) {
      names.push_back(link->get_name());
    }
  }
  channel.send(answer);
  for (const std::string& name : names) {
    channel.send(name);
  }
}

/// The peak resident memory in bytes. getrusage() would count the memory of the process that
/// started this one.
double peak_memory() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status && word != "VmHWM:") {
    status >> word;
  }
  double kib = 0;
  status >> kib;
  return 1024 * kib;
}

}  // namespace

void describe_routes(s4u::Engine& engine, const Channel& channel) {
  const std::string name = channel.receive_text();
  load_platform(engine, channel.receive_text(), name);
  engine.seal_platform();
  send_hosts(engine, channel);
  LinkNumbers numbers;
  for (auto from = channel.receive_text(); !from.empty(); from = channel.receive_text()) {
    send_route(engine.host_by_name(from), engine.host_by_name(channel.receive_text()), numbers,
               channel);
  }
  channel.send(std::vector{peak_memory()});
}

}  // namespace crosspoint::actors
