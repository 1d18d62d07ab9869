#pragma once

#include <vector>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// What the processors' programs have done so far. A visit to a state counts when it ends.
struct ProgramTotals {
  ProgramTotals() = default;
  explicit ProgramTotals(const Scenario& scenario)
      : waiting(scenario.processors.programs.all.size()),
        endings(scenario.programmed() ? scenario.processors.count : 0),
        time_to_end(endings) {
    for (const Program& program : scenario.processors.programs.all) {
      first_state.push_back(visits.size());
      visits.resize(visits.size() + program.states.size());
    }
    time_in_state = visits;
  }

  std::vector<std::size_t> first_state;  ///< Where each program begins in the next two lists.
  std::vector<double> visits;
  std::vector<double> time_in_state;
  std::vector<double> waiting;      ///< The time that the requests of each program have waited.
  std::vector<double> endings;      ///< How often each processor has reached a final state.
  std::vector<double> time_to_end;  ///< The time that each took for that, in all.
  double rounds = 0;                ///< How often all processors had ended.
  double time_of_rounds = 0;

  bool operator==(const ProgramTotals&) const = default;
};

}  // namespace crosspoint
