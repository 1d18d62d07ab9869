// Processors that run the same program on the same modules, and what one cycle of it asks of them.
#pragma once

#include "models/numerics/markov.hpp"
#include "scenario/scenario.hpp"

namespace crosspoint {

/// Per cycle, at one module.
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
  std::vector<double> visits;  ///< To each state.
  double computing = 0;
  std::vector<Demand> demands;

  /// The mean wait at each module, which the models find.
  std::vector<double> waits;

  double size() const { return static_cast<double>(processors.size()); }
  double cycle() const;
  /// The share of each module in the references of a state.
  std::vector<double> shares_of(const ProgramState& state) const;
};

std::size_t count_classes(const Scenario& scenario);
std::vector<ProgramClass> program_classes(const Scenario& scenario);

}  // namespace crosspoint
