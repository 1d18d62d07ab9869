// One slot at each switch input, the case that Dias and Jump (1981) treat with a Petri net. Here
// each slot is a two-state chain, independent of the others, whose refused packet chooses again.
#include <cmath>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/numerics/fixed_point.hpp"

namespace crosspoint {
namespace {

/// The probability that an output of a switch has a bid, if each input is `full` so often.
double offer(SwitchSize size, double full) {
  return at_least_one(full / static_cast<double>(size.outputs), static_cast<double>(size.inputs));
}

/// One cycle of the probabilities that a slot of each stage is `full`. Returns the largest change.
double step_slots(const Scenario& scenario, const Shape& shape, std::vector<double>& full) {
  const double load = scenario.processors.load_of(0);
  double open = 1;  // The probability that the next slot takes a packet; modules always do.
  double largest = 0;
  for (std::size_t stage = shape.stages(); stage-- > 0;) {
    const SwitchSize size = shape.switches[stage];
    const double passed = offer(size, full[stage]) * open * static_cast<double>(size.outputs) /
                          static_cast<double>(size.inputs);
    const double stays = std::max(full[stage] - passed, 0.0);
    open = 1 - (scenario.network.admission == Admission::same_cycle ? stays : full[stage]);
    const double offered = stage == 0 ? load : offer(shape.switches[stage - 1], full[stage - 1]);
    // Half steps, since slots that refill a cycle late can alternate for ever.
    const double change = (stays + offered * open - full[stage]) / 2;
    full[stage] += change;
    largest = std::max(largest, std::abs(change) / load);
  }
  return largest;
}

Prediction solve_single_buffer(const Scenario& scenario) {
  const Shape shape = scenario.shape();
  std::vector<double> full(shape.stages());
  if (!iterate_to_fixed_point([&] { return step_slots(scenario, shape, full); })) {
    return {Prediction::Status::not_converged};
  }
  NetworkTotals totals(shape.stages());
  totals.delivered =
      offer(shape.switches.back(), full.back()) * static_cast<double>(scenario.module_count());
  for (std::size_t stage = 0; stage < shape.stages(); ++stage) {
    totals.occupancy[stage + 1] = full[stage] * static_cast<double>(shape.lines(stage));
  }
  return predict(scenario, totals);
}

}  // namespace

Model single_buffer_model() {
  return {
      .name = "single-buffer",
      .citation = "The system of Dias and Jump 1981, as described by Bhuyan, Yang and Agrawal 1989",
      .summary = "Blocking switches with one slot at each input.",
      .accepts = {needs_random_traffic(), needs_single_buffers(), needs_pattern("uniform"),
                  needs_one_load(), takes_words("network.topology", delta_or_crossbar()),
                  takes_packet_switches({"blocking"}, {"input"}), takes_tag_or_renewal(),
                  takes_work_conserving_arbiters()},
      .assess =
          always_approximate("takes slots as independent, and lets a refused packet choose again"),
      .solve = solve_single_buffer};
}

}  // namespace crosspoint
