#pragma once

#include <vector>

#include "scenario/scenario.hpp"
#include "sim/measure/details.hpp"

namespace crosspoint {

/// What the processors' programs have done so far. A visit counts when it ends.
struct ProgramLedger {
  explicit ProgramLedger(const Scenario& scenario);

  /// Where a program's states begin in `visits` and `time_in_state`.
  std::vector<std::size_t> first_state;

  std::vector<double> visits;
  std::vector<double> time_in_state;
  std::vector<double> waiting;      ///< Of each program.
  std::vector<double> endings;      ///< Of each processor: how often it reached a final state,
  std::vector<double> time_to_end;  ///< and after how long in all.
  double rounds = 0;                ///< How often all had ended,
  double time_of_rounds = 0;        ///< and after how long in all.

  /// `elapsed` is the time of the whole run.
  void add_measures(const Scenario& scenario, double elapsed, Details& details) const;
};

}  // namespace crosspoint
