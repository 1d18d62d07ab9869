// An Omega network without buffers whose processors each favour the module straight ahead.
//
// A busy line (probability p) addresses the modules behind it alike, but for an excess e on the one
// straight ahead. So an input bids for each output with x = (p - e) / a, and for the straight one
// with e more. The excess goes on where it wins against the a - 1 other inputs.
#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {
namespace {

Prediction solve_favourite_delta(const Scenario& scenario) {
  const auto ports = static_cast<double>(scenario.processors.count);
  const double own = scenario.traffic.fraction;
  double busy = scenario.processors.load_of(0);
  double excess = busy * (own - (1 - own) / (ports - 1));
  for (const SwitchSize size : scenario.shape().switches) {
    const auto radix = static_cast<double>(size.inputs);
    const double each = std::max(busy - excess, 0.0) / radix;
    const double straight = excess + each;
    busy = straight + (1 - straight) * at_least_one(each, radix - 1);
    excess *= each > 0 ? at_least_one(each, radix) / (radix * each) : 1;
  }
  return predict_dropping(scenario, busy * ports);
}

}  // namespace

Model favourite_delta_model() {
  return {.name = "favourite-delta",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 4, corrected",
          .summary = "An Omega network without buffers whose processors each favour one module.",
          .accepts = {needs_no_buffers(), needs_pattern("favourite"), needs_square_stages(),
                      needs_words(
                          "network.topology", {"omega", "shuffle"},
                          "shuffle wiring, in which each processor's own module is straight ahead"),
                      needs_one_load(), needs_random_arbiters()},
          .assess = assess_dropping,
          .solve = solve_favourite_delta};
}

}  // namespace crosspoint
