// Strecker's crossbar, BW = M (1 - (1 - a/M)^N), at the rate a of new and repeated requests.
#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {

Model rate_adjusted_model() {
  const auto solve = [](const Scenario& scenario) {
    const auto modules = static_cast<double>(scenario.module_count());
    return predict_rate_adjusted(scenario, [&](double rate) {
      return modules * at_least_one(rate / modules, static_cast<double>(scenario.processors.count));
    });
  };
  return {.name = "rate-adjusted",
          .citation = "Bhuyan, Yang and Agrawal 1989, after equation 1",
          .summary = "Strecker's crossbar, at the rate of new and repeated requests together.",
          .accepts = needs_uniform_repeats("crossbar"),
          .assess = always_approximate("lets a repeated request choose its module anew"),
          .solve = solve};
}

}  // namespace crosspoint
