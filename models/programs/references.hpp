#pragma once

#include "models/programs/schedule.hpp"

namespace crosspoint {

/// One visit to a reference state.
struct Reference {
  /// Each request is issued `lead` before it is needed, and would alone have the mean `wait`.
  Reference(const Scenario& scenario, const ProgramClass& group, const ProgramState& state,
            Transit transit, double wait, double lead);

  double stay = 0;
  double variance = 0;  ///< Of the stay, from the services and the waits.
  // Of one request.
  double hold = 0;
  double waiting = 0;
  double delay = 0;
};

}  // namespace crosspoint
