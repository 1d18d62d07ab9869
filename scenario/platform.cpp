#include "crosspoint/scenario/platform.hpp"

#include <algorithm>
#include <cmath>

#include "crosspoint/scenario/helper_process.hpp"

namespace crosspoint {
namespace {

std::vector<std::string> place(const Placement& wanted, const std::vector<std::string>& hosts,
                               std::size_t first) {
  std::vector<std::string> result;
  for (std::size_t index = 0; index < wanted.count; ++index) {
    result.push_back(wanted.hosts.empty() ? hosts[(first + index) % hosts.size()]
                                          : wanted.hosts[index % wanted.hosts.size()]);
    if (std::ranges::count(hosts, result.back()) == 0) {
      throw HelperError("it has no host " + result.back() + "; its first is " + hosts.front());
    }
  }
  return result;
}

/// Adds the links that are new to `links`.
Platform::Route ask_route(HelperProcess& helper, const std::string& from, const std::string& to,
                          std::vector<Platform::Link>& links) {
  const std::vector<double> answer = helper.talk([&](const Channel& channel) {
    channel.send(from);
    channel.send(to);
    return channel.receive_numbers();
  });
  Platform::Route route{answer.front()};
  for (std::size_t i = 1; i < answer.size(); i += 3) {
    if (route.links.emplace_back(static_cast<std::size_t>(answer[i])) == links.size()) {
      links.push_back({answer[i + 1], answer[i + 2] != 0});
    }
  }
  return route;
}

}  // namespace

double Platform::unloaded_time(const Route& route, double bytes) const {
  double narrowest = HUGE_VAL;
  for (const std::size_t link : route.links) {
    narrowest = std::min(narrowest, links[link].bandwidth);
  }
  return route.latency + bytes / narrowest;
}

Platform read_platform(const std::filesystem::path& file, const Placement& processors,
                       const Placement& modules) {
  Platform platform{std::filesystem::absolute(file)};
  HelperProcess helper("routes");
  std::vector<std::string> hosts;
  helper.talk([&](const Channel& channel) {
    channel.send(platform.file.string());
    for (std::string host = channel.receive_text(); !host.empty(); host = channel.receive_text()) {
      hosts.push_back(host);
    }
  });
  if (hosts.empty()) {
    throw HelperError("it has no hosts");
  }
  platform.processor_hosts = place(processors, hosts, 0);
  platform.module_hosts = place(modules, hosts, processors.count);
  for (const std::string& processor : platform.processor_hosts) {
    for (const std::string& module : platform.module_hosts) {
      platform.requests.push_back(ask_route(helper, processor, module, platform.links));
      platform.replies.push_back(ask_route(helper, module, processor, platform.links));
    }
  }
  return platform;
}

}  // namespace crosspoint
