#pragma once

#include <simgrid/forward.h>

#include "scenario/scenario.hpp"

namespace crosspoint::actors {

/// Requests and replies on a platform, as SimGrid's flows.
///
/// SimGrid divides a link among flows in inverse proportion to the latencies of their routes, and
/// equally only where those are 0. So it is given the scenario's routes without their latencies,
/// and an actor sleeps through the latency before its flow starts.
class Flows {
 public:
  /// Gives SimGrid its platform, which is one host if the scenario has none. Keeps `scenario`.
  Flows(const Scenario& scenario, simgrid::s4u::Engine& engine);

  /// Takes the calling actor through one transfer, and gives the time that it would take alone.
  double send(std::size_t processor, std::size_t module, bool is_reply);

 private:
  const Scenario* scenario_;
  std::vector<simgrid::s4u::Host*> processor_hosts_;
  std::vector<simgrid::s4u::Host*> module_hosts_;
  std::size_t under_way_ = 0;
};

}  // namespace crosspoint::actors
