#pragma once

#include <string>
#include <vector>

namespace crosspoint {

struct PlatformFile;
struct Scenario;

/// The part of a SimGrid platform that a scenario's processors and modules use. The simulation and
/// the model both know the platform only through this.
struct Platform {
  struct Link {
    double bandwidth;
    bool shared;  ///< Whether flows divide its bandwidth, or each gets it all.
  };

  struct Route {
    double latency = 0;
    std::vector<std::size_t> links;  ///< Sorted. A link is there once for each time it is crossed.
  };

  std::vector<Link> links;
  std::vector<Route> requests;  ///< From processor p to module m at p * modules + m.
  std::vector<Route> replies;   ///< The way back, at the same index.
  /// The profiles that the platform names, as Resolver::input_files() has them.
  std::vector<std::string> profile_files;
  double loading_memory = 0;  ///< The bytes that SimGrid took to load the whole platform.

  /// The seconds for which `bytes` on `route` keep one of its links busy.
  double link_time(const Route& route, std::size_t link, double bytes) const;
  /// The seconds that `bytes` take with the route to themselves.
  double unloaded_time(const Route& route, double bytes) const;
  /// The unloaded time of a request and its reply. `pair` is the index of their routes.
  double round_trip(std::size_t pair, double request_bytes, double reply_bytes) const {
    return unloaded_time(requests[pair], request_bytes) + unloaded_time(replies[pair], reply_bytes);
  }
};

/// Where to put components: a host for each, or none to have them placed.
struct Placement {
  std::size_t count;
  std::vector<std::string> hosts;
};

/// Has SimGrid load the platform and find every route. Without named hosts, processors take the
/// hosts in order of their names, and modules those that follow. Throws HelperError for a bad
/// platform, an unknown host, too few hosts or a missing route, and InputError for a host or link
/// in use that fails or changes.
Platform read_platform(const PlatformFile& file, const Placement& processors,
                       const Placement& modules);

/// The traffic offered to a link, as a share of its bandwidth.
struct PlatformLoad {
  std::string name;
  double utilization = 0;
};

/// The load of the busiest shared link, at Scenario::request_rate(). It is 0 without a platform.
PlatformLoad busiest_platform_link(const Scenario& scenario);

/// Its utilization, above 1 of which its flows pile up without end. It is 0 where processors wait
/// for their answers.
double busiest_link_load(const Scenario& scenario);

}  // namespace crosspoint
