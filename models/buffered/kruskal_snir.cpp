// Unbounded output queues, each with the wait of binomial arrivals. That is exact for the first
// stage; later ones get their packets in trains, and wait longer.
#include "models/assumptions.hpp"
#include "models/buffered/stage_wait.hpp"
#include "models/catalogue.hpp"

namespace crosspoint {
namespace {

Prediction solve_kruskal_snir(const Scenario& scenario) {
  const Shape shape = scenario.shape();
  NetworkTotals totals(shape.stages());
  totals.delivered = offered_load(scenario.processors);
  totals.occupancy[0] = scenario.processors.queued() ? totals.delivered : 0;
  for (std::size_t stage = 1; stage <= shape.stages(); ++stage) {
    const double rate = totals.delivered / static_cast<double>(shape.lines(stage));
    const std::size_t inputs = shape.switches[stage - 1].inputs;
    if (inputs > 1 && rate >= 1 - 1e-12) {
      return {Prediction::Status::saturated};
    }
    // The link into a module takes a cycle even if the others take none.
    const std::size_t on_link =
        std::max<std::size_t>(scenario.network.link_delay, stage == shape.stages() ? 1 : 0);
    totals.occupancy[stage] =
        totals.delivered * (static_cast<double>(on_link) + stage_wait(inputs, rate));
  }
  return predict(scenario, totals);
}

bool has_no_finite_queue(const Scenario& scenario) {
  return !scenario.processors.queued() || scenario.processors.queue == unbounded;
}

Fit assess_kruskal_snir(const Scenario& scenario) {
  return scenario.shape().stages() == 1
             ? Fit::exact()
             : Fit::approximate("takes every stage to be like the first");
}

}  // namespace

Model kruskal_snir_model() {
  return {.name = "kruskal-snir",
          .citation = "Kruskal and Snir 1983, as given by Bhuyan, Yang and Agrawal 1989",
          .summary = "The delay through unbounded output queues.",
          .accepts = {needs_random_traffic(),
                      needs([](const Scenario& s) { return s.network.slots() == unbounded; },
                            "unbounded buffers"),
                      needs_pattern("uniform"), needs_one_load(),
                      needs(has_no_finite_queue, "a processors.queue of 0 or unbounded"),
                      takes_words("network.topology", delta_or_crossbar()),
                      takes_packet_switches({"blocking"}, {"output"}), takes_tag_or_renewal(),
                      takes_work_conserving_arbiters(),
                      takes_keys({"processors.queue", "network.link_delay"})},
          .assess = assess_kruskal_snir,
          .solve = solve_kruskal_snir};
}

}  // namespace crosspoint
