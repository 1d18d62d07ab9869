#pragma once

#include <functional>

#include "models/programs/schedule.hpp"

namespace crosspoint {

/// Whether each signal either is a lock, which one program takes and gives back, or flows from some
/// programs to others and never comes round again.
bool has_locks_and_pipelines_only(const Programs& programs);

/// Sets the stays of the states that wait for signals. `finish(index)` must work out the cycle of a
/// class's schedule from its stays.
void add_signal_waits(const Scenario& scenario, const ProgramClasses& classes,
                      std::vector<Schedule>& schedules,
                      const std::function<void(std::size_t)>& finish);

}  // namespace crosspoint
