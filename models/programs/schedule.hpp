// How the time of a task divides among its states, once the waits in the memory system are known.
// docs/guides/programs.md gives the equations.
#pragma once

#include "models/programs/program_class.hpp"

namespace crosspoint {

/// One cycle of a task of some class.
struct Schedule {
  // By state, for one visit.
  std::vector<double> stays;
  std::vector<double> unhindered;  ///< The same if no request waited.
  std::vector<double> variances;   ///< Of the stays, if every wait takes its mean.
  std::vector<double> holds;       ///< For which each early request holds its module.
  std::vector<double> hindrances;  ///< The part of that which others have to wait for.

  double cycle = 0;      ///< The stays, and the time for which the task waits for its processor.
  double pause = 0;      ///< The mean of those waits, after a state that has blocked the task.
  double switching = 0;  ///< The processor's time in changing to the task.
  double delay = 0;      ///< This and `waiting` are means over its requests.
  double waiting = 0;
};

/// What the network adds to a request's service and wait.
struct Transit {
  double delay = 0;
  double restart = 0;  ///< From the end of its delay until its task can go on.
};

/// The schedule of each class, from its waits and its transit.
std::vector<Schedule> schedules_of(const Scenario& scenario, const ProgramClasses& classes,
                                   const std::vector<Transit>& transits);

/// The sum at each module, over one cycle, of `times` that each request of a state has.
std::vector<double> by_module(const Scenario& scenario, const ProgramClass& group,
                              const std::vector<double>& times);

/// Whether a processor has one port, through which its requests go one after another.
bool serves_requests_in_turn(const Scenario& scenario);

}  // namespace crosspoint
