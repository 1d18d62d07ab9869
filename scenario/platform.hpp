#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace crosspoint {

/// The part of a SimGrid platform that a scenario's processors and modules use.
struct Platform {
  struct Link {
    double bandwidth;
    bool shared;  ///< Whether flows divide its bandwidth, or each gets it all.
  };

  struct Route {
    double latency = 0;
    std::vector<std::size_t> links;
  };

  std::filesystem::path file;
  std::vector<std::string> processor_hosts;
  std::vector<std::string> module_hosts;
  std::vector<Link> links;
  std::vector<Route> requests;  ///< From processor p to module m at p * modules + m.
  std::vector<Route> replies;   ///< The way back, at the same index.

  /// The seconds that `bytes` take with the route to themselves.
  double unloaded_time(const Route& route, double bytes) const;
};

/// Where to put components: a host for each, or none to have them placed.
struct Placement {
  std::size_t count;
  std::vector<std::string> hosts;
};

/// Has SimGrid load the file and find every route. Without named hosts, processors take the hosts
/// in order of their names, modules those that follow, and both start again when they run out.
/// Throws HelperError for a bad file, an unknown host or a missing route.
Platform read_platform(const std::filesystem::path& file, const Placement& processors,
                       const Placement& modules);

}  // namespace crosspoint
