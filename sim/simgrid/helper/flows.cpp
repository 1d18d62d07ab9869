#include "sim/simgrid/helper/flows.hpp"

#include <fmt/format.h>

#include <simgrid/s4u.hpp>

#include "scenario/platform/platform.hpp"
#include "sim/simgrid/helper/tasks.hpp"
#include "sim/simgrid/simgrid_engine.hpp"

namespace crosspoint::actors {
namespace {

std::string processor_host(std::size_t index) {
  return fmt::format("p{}", index);
}

std::string module_host(std::size_t index) {
  return fmt::format("m{}", index);
}

std::string host_element(const std::string& name) {
  return fmt::format(R"(<host id="{}" speed="1f"/>)", name);
}

/// Bypass routes take memory only for the pairs that have one; a table would for all pairs of
/// hosts.
std::string route_element(const std::string& from, const std::string& to,
                          const Platform::Route& route) {
  std::string links;
  for (const std::size_t link : route.links) {
    links += fmt::format(R"(<link_ctn id="{}"/>)", link);
  }
  return links.empty()
             ? ""
             : fmt::format(R"(<bypassRoute src="{}" dst="{}">{}</bypassRoute>)", from, to, links);
}

std::string network_elements(const Scenario& scenario) {
  const Platform& platform = *scenario.network.platform;
  const std::size_t modules = scenario.module_count();
  std::string xml;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    xml += host_element(processor_host(processor));
  }
  for (std::size_t module = 0; module < modules; ++module) {
    xml += host_element(module_host(module));
  }
  for (std::size_t index = 0; index < platform.links.size(); ++index) {
    const auto [bandwidth, shared] = platform.links[index];
    xml += fmt::format(R"(<link id="{}" bandwidth="{}Bps" latency="0" sharing_policy="{}"/>)",
                       index, bandwidth, shared ? "SHARED" : "FATPIPE");
  }
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    for (std::size_t module = 0; module < modules; ++module) {
      const std::size_t pair = processor * modules + module;
      xml += route_element(processor_host(processor), module_host(module), platform.requests[pair]);
      xml += route_element(module_host(module), processor_host(processor), platform.replies[pair]);
    }
  }
  return xml;
}

}  // namespace

Flows::Flows(const Scenario& scenario, s4u::Engine& engine) : scenario_(&scenario) {
  // As XML, because SimGrid 3 and 4 have different functions for building a platform.
  load_platform(
      engine,
      fmt::format(R"(<platform version="4.1"><zone id="all" routing="None">{}{}</zone></platform>)",
                  host_element(actors_host),
                  scenario.network.platform ? network_elements(scenario) : ""),
      "the scenario's routes");
  if (!scenario.network.platform) {
    return;
  }
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    processor_hosts_.push_back(engine.host_by_name(processor_host(processor)));
  }
  for (std::size_t module = 0; module < scenario.module_count(); ++module) {
    module_hosts_.push_back(engine.host_by_name(module_host(module)));
  }
}

double Flows::send(std::size_t processor, std::size_t module, bool is_reply) {
  const Network& network = scenario_->network;
  const Platform& platform = *network.platform;
  const Platform::Route& route =
      (is_reply ? platform.replies : platform.requests)[processor * module_hosts_.size() + module];
  const std::uint64_t bytes = is_reply ? network.reply_size : network.request_size;
  s4u::Host* from = is_reply ? module_hosts_[module] : processor_hosts_[processor];
  s4u::Host* to = is_reply ? processor_hosts_[processor] : module_hosts_[module];
  s4u::this_actor::sleep_for(route.latency);
  if (!route.links.empty()) {
    if (const std::size_t most = most_flows(*scenario_); ++under_way_ > most) {
      give_up(fmt::format("more than {} transfers are under way; the system is overloaded", most));
    }
    s4u::Comm::sendto(from, to, bytes);
    --under_way_;
  }
  return platform.unloaded_time(route, static_cast<double>(bytes));
}

}  // namespace crosspoint::actors
