#pragma once

#include "models/network/moments.hpp"
#include "scenario/scenario.hpp"

namespace crosspoint {

/// One processor whose tasks each run for a while, and are then away for a while.
struct TaskCycle {
  /// The `run` excludes the change between tasks.
  TaskCycle(const Scenario& scenario, network::Moments run, network::Moments away);

  double rate = 0;       ///< Runs per time unit.
  double switching = 0;  ///< The mean time of changing, per run.
};

}  // namespace crosspoint
