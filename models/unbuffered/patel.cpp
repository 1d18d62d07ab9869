// Strecker's crossbar, stage after stage: an output of an a x b switch whose inputs are busy with
// probability p is busy with probability 1 - (1 - p/b)^a.
#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {
namespace {

Prediction solve_patel(const Scenario& scenario) {
  double busy = scenario.processors.load_of(0);
  for (const SwitchSize size : scenario.shape().switches) {
    busy = at_least_one(busy / static_cast<double>(size.outputs), static_cast<double>(size.inputs));
  }
  return predict_dropping(scenario, busy * static_cast<double>(scenario.module_count()));
}

}  // namespace

Model patel_model() {
  return {.name = "patel",
          .citation = "Patel 1981; Bhuyan, Yang and Agrawal 1989, equation 3",
          .summary =
              "The recurrence for multistage networks without buffers, with switches of any sizes.",
          .accepts = {needs_no_buffers(),
                      needs_words("network.topology", delta_topologies(), "a multistage network"),
                      needs_pattern("uniform"), needs_one_load(), takes_work_conserving_arbiters()},
          .assess = assess_dropping,
          .solve = solve_patel};
}

}  // namespace crosspoint
