#include "sim/measure/program_ledger.hpp"

#include <algorithm>

namespace crosspoint {

ProgramLedger::ProgramLedger(const Scenario& scenario) {
  for (const Program& program : scenario.processors.programs.all) {
    first_state.push_back(visits.size());
    visits.resize(visits.size() + program.states.size());
  }
  time_in_state = visits;
  waiting.resize(first_state.size());
  endings.resize(scenario.programmed() ? scenario.processors.count : 0);
  time_to_end = endings;
}

void ProgramLedger::add_measures(const Scenario& scenario, double elapsed, Details& details) const {
  using enum Quantity;
  const Programs& programs = scenario.processors.programs;
  const auto assignment = programs.assignment(endings.size());
  auto& ratios = details.ratios;
  for (std::size_t index = 0; index < programs.all.size(); ++index) {
    const auto& states = programs.all[index].states;
    const std::size_t first = first_state[index];
    double running = 0;
    double computing = 0;
    for (std::size_t state = 0; state < states.size(); ++state) {
      running += time_in_state[first + state];
      computing +=
          states[state].kind == ProgramState::Kind::compute ? time_in_state[first + state] : 0;
    }
    for (std::size_t state = 0; state < states.size(); ++state) {
      const std::string label = programs.label(index, state);
      ratios.push_back({{visit_rate, 0, 0, label}, visits[first + state], elapsed});
      if (states[state].kind != ProgramState::Kind::final) {
        ratios.push_back({{cycle_time, 0, 0, label}, running, visits[first + state]});
        ratios.push_back({{state_share, 0, 0, label}, time_in_state[first + state], running});
      }
    }
    const double weight = static_cast<double>(std::ranges::count(assignment, index)) /
                          static_cast<double>(assignment.size());
    ratios.push_back({{processor_utilization}, weight * computing, running});
    ratios.push_back({{potential_utilization}, weight * computing, running - this->waiting[index]});
  }
  for (std::size_t processor = 0; processor < assignment.size(); ++processor) {
    if (programs.all[assignment[processor]].ends()) {
      ratios.push_back(
          {{processor_execution_time, processor}, time_to_end[processor], endings[processor]});
    }
  }
  if (std::ranges::any_of(programs.all, &Program::ends)) {
    ratios.push_back({{execution_time}, time_of_rounds, rounds});
  }
}

}  // namespace crosspoint
