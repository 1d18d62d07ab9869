#pragma once

#include "models/programs/schedule.hpp"

namespace crosspoint {

/// How long before it is needed a request is issued.
struct Lead {
  double time = 0;
  double peers = 0;  ///< The share of all requests that are issued at least as early.
};

/// One visit to a reference state.
struct Reference {
  /// Each request would alone have the mean `wait`.
  Reference(const Scenario& scenario, const ProgramClass& group, const ProgramState& state,
            Transit transit, double wait, Lead lead);

  double stay = 0;
  double variance = 0;  ///< Of the stay, from the services and the waits.
  // Of one request.
  double hold = 0;
  double waiting = 0;
  double delay = 0;
};

}  // namespace crosspoint
