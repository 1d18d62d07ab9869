// Processors that run the same program on the same modules, and what one cycle of it asks of them.
#pragma once

#include "models/assumptions.hpp"
#include "models/network/moments.hpp"
#include "models/numerics/linear_algebra.hpp"

namespace crosspoint {

using network::Moments;

/// What one cycle of a program asks of one module.
struct Demand {
  double visits = 0;
  double work = 0;
  double squared_work = 0;  ///< The second moments of the services, summed.

  auto operator<=>(const Demand&) const = default;
};

/// A cycle runs from the start state to a final one, or else back to the start. A thinking
/// processor has no program, and a cycle of one think time and one reference.
struct ProgramClass {
  std::vector<std::size_t> processors;
  std::size_t program = 0;
  std::vector<double> pattern;  ///< The share of each module in references that name none.
  Branches branches;
  std::vector<double> visits;   ///< To each state, per cycle.
  double computing = 0;         ///< The time per cycle in compute states.
  std::vector<Demand> demands;  ///< By module.

  /// The mean wait at each module, which the models find.
  std::vector<double> waits;

  double size() const { return static_cast<double>(processors.size()); }
  /// The time per cycle at a module, its waits included.
  double stay(std::size_t module) const {
    return demands[module].work + demands[module].visits * waits[module];
  }
  /// The mean time of a cycle, its waits included.
  double cycle() const;
  /// The share of each module in the references of a state.
  std::vector<double> shares_of(const ProgramState& state) const;
  /// The time of a state's computing, or of one of its services.
  Moments service_of(const ProgramState& state, bool clocked) const;
  /// The mean wait of one of a state's requests.
  double wait_in(const ProgramState& state) const;
  /// Per cycle.
  double requests() const;
};

using ProgramClasses = std::vector<ProgramClass>;
ProgramClasses program_classes(const Scenario& scenario);

/// The systems of Makrucki and Mudge (1982): programs or thinking processors on a crossbar.
Accepts needs_programs_on_crossbar();
/// Approximate because of `neglect`, unless there are too many classes to solve.
Fit assess_programs(const Scenario& scenario, const std::string& neglect);

}  // namespace crosspoint
