#include "scenario/platform/platform.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "scenario/platform/file.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/input_error.hpp"
#include "support/system/helper_process.hpp"

namespace crosspoint {
namespace {

using Hosts = std::vector<std::string>;

/// A host for each component: the named hosts, or else those of `all` from `first` on. `key` is the
/// scenario key that names them.
Hosts place(const Placement& wanted, const Hosts& all, std::size_t first, const char* key) {
  if (wanted.hosts.empty() && first + wanted.count > all.size()) {
    throw HelperError(fmt::format(
        "it has {} hosts, but automatic {} needs {}; to share hosts, name them in that key",
        all.size(), key, first + wanted.count));
  }
  const std::set<std::string_view> known(all.begin(), all.end());
  Hosts result;
  for (std::size_t index = 0; index < wanted.count; ++index) {
    result.push_back(wanted.hosts.empty() ? all[first + index]
                                          : wanted.hosts[index % wanted.hosts.size()]);
    if (!known.contains(result.back())) {
      throw HelperError("it has no host " + result.back() + "; its first is " + all.front());
    }
  }
  return result;
}

/// Requests within a host bypass the network, so automatic placement must never put a module on a
/// processor's host.
void check_apart(const Hosts& processors, const Hosts& modules) {
  const auto shared = std::ranges::find_first_of(modules, processors);
  if (shared != modules.end()) {
    throw HelperError(fmt::format(
        "automatic memories.hosts would put a module on {}, the host of a processor; name the "
        "modules' hosts in that key",
        *shared));
  }
}

void check_steady(const std::map<std::string, std::string>& refusals, const std::string& name) {
  if (const auto found = refusals.find(name); found != refusals.end()) {
    throw InputError(found->second);
  }
}

/// Asks a SimGrid helper for hosts and routes. describe_routes() in sim/simgrid/helper/ answers.
class RouteFinder {
 public:
  explicit RouteFinder(const PlatformFile& file) : file_(&file) {
    helper_.talk([&](const Channel& channel) {
      channel.send(file.path.string());
      channel.send(file.xml);
      for (auto host = channel.receive_text(); !host.empty(); host = channel.receive_text()) {
        hosts_.push_back(host);
      }
    });
    if (hosts_.empty()) {
      throw HelperError("it has no hosts");
    }
    const std::set<std::string_view> known(hosts_.begin(), hosts_.end());
    for (const auto& [host, refusal] : file.profiles.unsteady_hosts) {
      if (!known.contains(host)) {
        throw HelperError("it has no host " + host + ", which a <trace_connect> names");
      }
    }
  }

  /// All hosts of the platform, in the order of their names.
  const Hosts& hosts() const { return hosts_; }

  /// The route between two hosts. Links that no earlier route has used are added to `links`.
  Platform::Route route(const std::string& from, const std::string& to,
                        std::vector<Platform::Link>& links) {
    check_steady(file_->profiles.unsteady_hosts, from);
    const std::vector<double> answer = helper_.talk([&](const Channel& channel) {
      channel.send(from);
      channel.send(to);
      return channel.receive_numbers();
    });
    Platform::Route route{answer.front() * file_->factors.latency};
    if (route.latency < 0 || !std::isfinite(route.latency)) {
      throw HelperError(fmt::format("the latency from {} to {} is {}", from, to, route.latency));
    }
    // After the latency come three numbers for each link: its index, its bandwidth, and 1 if
    // shared.
    for (std::size_t i = 1; i < answer.size(); i += 3) {
      route.links.push_back(static_cast<std::size_t>(answer[i]));
      if (route.links.back() == links.size()) {
        links.push_back({answer[i + 1] * file_->factors.bandwidth, answer[i + 2] != 0});
        check_new_link(links.back());
      }
    }
    std::ranges::sort(route.links);
    return route;
  }

  /// The most memory that the helper has used, in bytes. It takes no question after this one.
  double peak_memory() {
    return helper_.talk([](const Channel& channel) {
      channel.send(std::string());
      return channel.receive_numbers().at(0);
    });
  }

 private:
  void check_new_link(const Platform::Link& link) {
    const std::string name =
        helper_.talk([](const Channel& channel) { return channel.receive_text(); });
    check_steady(file_->profiles.unsteady_links, name);
    if (!std::isnormal(link.bandwidth)) {
      throw HelperError(fmt::format("link {} has a bandwidth of {}", name, link.bandwidth));
    }
  }

  const PlatformFile* file_;
  HelperProcess helper_{"routes"};
  Hosts hosts_;
};

}  // namespace

double Platform::link_time(const Route& route, std::size_t link, double bytes) const {
  const auto crossings =
      links[link].shared ? std::ranges::equal_range(route.links, link).size() : 1;
  return static_cast<double>(crossings) * bytes / links[link].bandwidth;
}

double Platform::unloaded_time(const Route& route, double bytes) const {
  double slowest = 0;
  for (const std::size_t link : route.links) {
    slowest = std::max(slowest, link_time(route, link, bytes));
  }
  return route.latency + slowest;
}

Platform read_platform(const PlatformFile& file, const Placement& processors,
                       const Placement& modules) {
  RouteFinder finder(file);
  const Hosts processor_hosts = place(processors, finder.hosts(), 0, "processors.hosts");
  const Hosts module_hosts = place(modules, finder.hosts(), processors.count, "memories.hosts");
  if (modules.hosts.empty()) {
    check_apart(processor_hosts, module_hosts);
  }
  Platform platform;
  for (const std::string& processor : processor_hosts) {
    for (const std::string& module : module_hosts) {
      platform.requests.push_back(finder.route(processor, module, platform.links));
      platform.replies.push_back(finder.route(module, processor, platform.links));
    }
  }
  platform.loading_memory = finder.peak_memory();
  return platform;
}

namespace {

/// By the first route that crosses it.
std::string name_of_link(const Scenario& scenario, std::size_t link) {
  const Platform& platform = *scenario.network.platform;
  const auto crosses = [link](const Platform::Route& route) {
    return std::ranges::binary_search(route.links, link);
  };
  std::size_t pair = 0;
  while (pair + 1 < platform.requests.size() && !crosses(platform.requests[pair]) &&
         !crosses(platform.replies[pair])) {
    ++pair;
  }
  return fmt::format("a link between processor {} and module {}", pair / scenario.module_count(),
                     pair % scenario.module_count());
}

}  // namespace

PlatformLoad busiest_platform_link(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (!network.platform || network.platform->links.empty()) {
    return {};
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
    const double rate = scenario.request_rate(processor) *
                        matrix->probability(processor, pair % scenario.module_count());
    offer(platform.requests[pair], rate, network.request_size);
    offer(platform.replies[pair], all_answered ? rate : 0, network.reply_size);
  }
  const auto busiest = std::ranges::max_element(loads);
  return {name_of_link(scenario, static_cast<std::size_t>(busiest - loads.begin())), *busiest};
}

double busiest_link_load(const Scenario& scenario) {
  const bool is_open = scenario.load_driven() && !scenario.processors.stalls();
  return is_open ? busiest_platform_link(scenario).utilization : 0;
}

}  // namespace crosspoint
