#include "sim/measure/program_totals.hpp"

#include "sim/ticks.hpp"

namespace crosspoint {

ProgramTotals::ProgramTotals(const Scenario& scenario, const Programs& programs)
    : waiting(programs.all.size()),
      ready(waiting),
      rested(waiting),
      endings(scenario.programmed() ? scenario.processors.count : 0),
      time_to_end(endings),
      processors(scenario.observe.processors || scenario.processors.weights ? endings.size() : 0),
      round_step(delay_resolution(scenario)) {
  for (const Program& program : programs.all) {
    first_state.push_back(visits.size());
    visits.resize(visits.size() + program.states.size());
  }
  time_in_state = visits;
}

}  // namespace crosspoint
