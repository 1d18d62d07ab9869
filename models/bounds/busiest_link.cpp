// No network carries more than keeps its busiest resource always busy. The bound is for the offered
// mix: a network that loses requests can beat it by losing mostly those for a hot module.
#include "models/bounds/busiest_link.hpp"

#include <algorithm>

#include "models/assumptions.hpp"
#include "models/bounds/components.hpp"
#include "models/catalogue.hpp"

namespace crosspoint {
namespace {

/// A credit loop is no part of the bound, which holds for any buffers.
double highest_among(const Components& components) {
  double highest = 0;
  for (const Component& each : components.busiest) {
    highest = std::max(highest, each.kind == Component::Kind::credit_loop ? 0 : each.utilization);
  }
  return highest;
}

Prediction solve_busiest_link(const Scenario& scenario) {
  const Components components(scenario, Unknown::left_out);
  const double bound = components.carried > 0 ? components.carried / highest_among(components) : 0;
  return {Prediction::Status::solved, {{{Quantity::throughput_bound}, bound}}};
}

/// In a graph, the flow for each destination passes every switch.
double seconds_for_flows(const Scenario& scenario) {
  const auto pairs = static_cast<double>(scenario.processors.count * scenario.module_count());
  return scenario.has_shape() ? 0 : 3e-8 * pairs * (scenario.network.replied() ? 2 : 1);
}

}  // namespace

double highest_utilization(const Scenario& scenario) {
  return highest_among(Components(scenario, Unknown::left_out));
}

Model busiest_link_model() {
  return {
      .name = "busiest-link",
      .citation = "Conservation of flow",
      .summary = "The bound on throughput that the busiest link, bus or module sets.",
      .accepts = {needs_random_traffic(),
                  needs([](const Scenario& s) { return s.network.clocked() && !s.programmed(); },
                        "a clocked system without programs"),
                  where([](const Scenario& s) { return s.network.packet_switches(); },
                        needs_tag_routing("renewal lets packets avoid a busy link")),
                  needs(std::not_fn(&Scenario::can_combine),
                        "requests that all reach their module, and none that combine"),
                  takes_clocked_networks(),
                  takes_keys({"processors.tasks", "processors.switch_time"})},
      .assess = always_exact,
      .solve = solve_busiest_link,
      .role = Model::Role::informs,
      .seconds = seconds_for_flows};
}

}  // namespace crosspoint
