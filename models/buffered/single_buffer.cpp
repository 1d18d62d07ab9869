// One slot at each switch input, the case that Dias and Jump (1981) treat with a Petri net. Here
// each slot is a two-state chain, independent of the others, whose refused packet chooses again.
#include <cmath>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/unbuffered/circuit.hpp"
#include "models/weaknesses.hpp"

namespace crosspoint {
namespace {

class SingleBuffers {
 public:
  explicit SingleBuffers(const Scenario& scenario)
      : scenario_(&scenario), shape_(scenario.shape()), full_(shape_.stages()) {}

  /// One cycle of all chains. Returns the largest change.
  double step() {
    double open = 1;  // The probability that the next slot takes a packet; modules always do.
    double largest = 0;
    for (std::size_t stage = shape_.stages(); stage-- > 0;) {
      const auto [inputs, outputs] = shape_.switches[stage];
      const double passed =
          offer_after(stage) * open * static_cast<double>(outputs) / static_cast<double>(inputs);
      const double stays = std::max(full_[stage] - passed, 0.0);
      open = 1 - (scenario_->network.admission == Admission::same_cycle ? stays : full_[stage]);
      const double offer = stage == 0 ? scenario_->processors.load_of(0) : offer_after(stage - 1);
      // Half steps, since slots that refill a cycle late can alternate for ever.
      const double change = (stays + offer * open - full_[stage]) / 2;
      full_[stage] += change;
      largest = std::max(largest, std::abs(change) / scenario_->processors.load_of(0));
    }
    return largest;
  }

  NetworkTotals totals() const {
    NetworkTotals result(shape_.stages());
    result.delivered =
        offer_after(shape_.stages() - 1) * static_cast<double>(scenario_->module_count());
    for (std::size_t stage = 0; stage < shape_.stages(); ++stage) {
      result.occupancy[stage + 1] = full_[stage] * static_cast<double>(shape_.lines(stage));
    }
    return result;
  }

 private:
  /// The probability that an output of the stage has a bid.
  double offer_after(std::size_t stage) const {
    const auto [inputs, outputs] = shape_.switches[stage];
    return at_least_one(full_[stage] / static_cast<double>(outputs), static_cast<double>(inputs));
  }

  const Scenario* scenario_;
  Shape shape_;
  std::vector<double> full_;  ///< The probability that a slot is full, by stage.
};

Prediction solve_single_buffer(const Scenario& scenario) {
  SingleBuffers model(scenario);
  return iterate_to_fixed_point([&] { return model.step(); })
             ? predict(scenario, model.totals())
             : Prediction{Prediction::Status::not_converged};
}

bool has_single_buffers(const Scenario& scenario) {
  return scenario.network.input_buffered() && scenario.network.buffer == 1;
}

}  // namespace

Model single_buffer_model() {
  return {
      .name = "single-buffer",
      .citation = "The system of Dias and Jump 1981, as described by Bhuyan, Yang and Agrawal 1989",
      .summary = "Blocking switches with one slot at each input.",
      .accepts = {needs_random_traffic(), needs(has_single_buffers, "input buffers of 1"),
                  needs_pattern("uniform"), needs_one_load(),
                  takes_words("network.topology", delta_or_crossbar()),
                  takes_packet_switches({"blocking"}, {"input"}), takes_tag_or_renewal(),
                  takes_work_conserving_arbiters()},
      .assess = always(
          Fit::approximate("takes slots as independent, and lets a refused packet choose again")),
      .solve = solve_single_buffer,
      .weaknesses = {redraws_when_congested({.throughput = 0.25})}};
}

}  // namespace crosspoint
