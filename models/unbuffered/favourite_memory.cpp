// An N x N crossbar whose processors each favour a module of their own, with probability m:
// BW = N (1 - (1 - pm) (1 - p (1 - m) / (N - 1))^(N - 1)).
#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {
namespace {

Prediction solve_favourite_memory(const Scenario& scenario) {
  const auto ports = static_cast<double>(scenario.processors.count);
  const double load = scenario.processors.load_of(0);
  const double own = load * scenario.traffic.fraction;
  const double others = at_least_one((load - own) / (ports - 1), ports - 1);
  return predict_dropping(scenario, ports * (own + (1 - own) * others));
}

bool is_square(const Scenario& scenario) {
  return scenario.module_count() == scenario.processors.count;
}

}  // namespace

Model favourite_memory_model() {
  return {.name = "favourite-memory",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 2",
          .summary = "A crossbar whose processors each favour one module.",
          .accepts = {needs_no_buffers(), needs_topology("crossbar"), needs_pattern("favourite"),
                      needs_one_load(), needs(is_square, "as many modules as processors"),
                      takes_work_conserving_arbiters()},
          .assess = assess_dropping,
          .solve = solve_favourite_memory};
}

}  // namespace crosspoint
