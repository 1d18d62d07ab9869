// Crossbars whose losers are dropped. A module is busy unless no processor addresses it:
// BW = M (1 - (1 - p/M)^N) under uniform traffic, and the same product for any other.
#include <cmath>
#include <map>

#include "models/catalogue.hpp"
#include "models/terminal_measures.hpp"
#include "models/unbuffered/circuit.hpp"
#include "scenario/traffic/traffic_parts.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// For each module, the logarithm of the probability that no processor addresses it.
std::vector<double> log_idle(const Scenario& scenario) {
  const TrafficParts parts(scenario);
  std::map<TrafficParts::Mix, double> alike;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    ++alike[parts.mix_of(processor, scenario.processors.load_of(processor))];
  }
  // A certain request would make the logarithm infinite, and differences of two undefined.
  const auto log_miss = [](double p) { return std::log1p(-std::min(p, 1 - 1e-16)); };
  std::vector<double> logs(scenario.module_count());
  double common = 0;
  for (const auto& [whole_mix, count] : alike) {
    // The uniform part of a mix reaches all modules alike, so only the rest is added to each.
    const double processors = count;
    TrafficParts::Mix mix = whole_mix;
    const double floor = mix[parts.uniform()] / static_cast<double>(logs.size());
    common += processors * log_miss(floor);
    mix.erase(parts.uniform());
    for (const auto& excess : mix) {
      parts.for_each_module(excess.first, [&](std::size_t module, double share) {
        logs[module] += processors * (log_miss(floor + excess.second * share) - log_miss(floor));
      });
    }
  }
  return mapped(logs, [common](double own) { return own + common; });
}

Prediction solve_strecker(const Scenario& scenario) {
  Measurements by_module;
  double bandwidth = 0;
  std::size_t module = 0;
  for (const double idle : log_idle(scenario)) {
    bandwidth -= std::expm1(idle);
    add_module(scenario, module++, -std::expm1(idle), by_module);
  }
  Prediction result = predict_dropping(scenario, bandwidth);
  result.values.merge(by_module);
  return result;
}

}  // namespace

Model strecker_model() {
  return {.name = "strecker",
          .citation = "Bhuyan, Yang and Agrawal 1989, equation 1",
          .summary = "Strecker's crossbar: every cycle's requests are new; for any traffic.",
          .accepts = {needs_no_buffers(), needs_topology("crossbar"),
                      needs(&Scenario::load_driven, "a processors.load"), takes_any_matrix(),
                      takes_work_conserving_arbiters()},
          .assess = assess_dropping,
          .solve = solve_strecker};
}

}  // namespace crosspoint
