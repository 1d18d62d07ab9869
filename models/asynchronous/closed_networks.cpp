// Asynchronous crossbars and buses as closed networks of one class of customers, after the outline
// of Bhuyan, Yang and Agrawal (1989). docs/asynchronous-models.md gives the equations.
#include <algorithm>
#include <cmath>

#include "models/asynchronous/closed_system.hpp"
#include "models/catalogue.hpp"
#include "models/queueing/aggregate.hpp"
#include "models/weaknesses.hpp"
#include "scenario/traffic/patterns.hpp"

namespace crosspoint {
namespace {

/// Closes `memory_system` with the thinking processors.
Prediction with_processors(const Scenario& scenario, const LogWeights& memory_system,
                           double service) {
  const LogWeights thinking = station(scenario.processors.count, mean_think(scenario),
                                      [](std::size_t count) { return count; });
  return predict_closed(scenario, cycle_rate(convolve(thinking, memory_system)), service);
}

/// The buses that carry something while `contenders` hold or want one, each for the time `hold`.
double working_buses(const Scenario& scenario, double hold, std::size_t contenders) {
  const Network& network = scenario.network;
  const auto devices = static_cast<double>(scenario.processors.count +
                                           (network.replied() ? scenario.module_count() : 0));
  // A token goes to the nearest of those who wait, or a request waits for the nearest free token.
  const double surplus =
      std::abs(static_cast<double>(contenders) - static_cast<double>(network.buses));
  const double steps =
      network.control == BusControl::token ? devices / (surplus + 2) : (devices + 1) / 2;
  const double overhead =
      network.control == BusControl::central ? 0 : steps * network.control_delay;
  return static_cast<double>(std::min(contenders, network.buses)) * hold / (hold + overhead);
}

/// The modules as queues, and the buses, if any, as one load-dependent server.
Prediction solve_packets(const Scenario& scenario) {
  const Network& network = scenario.network;
  const std::size_t population = scenario.processors.count;
  const double transfer = network.transfer_time().mean();
  LogWeights system =
      network.on_buses()
          ? station(population, transfer * (network.replies ? 2 : 1),
                    [&](std::size_t present) { return working_buses(scenario, transfer, present); })
          : no_station(population);
  const auto matrix = traffic_matrix(scenario);
  double service = 0;
  for (std::size_t module = 0; module < scenario.module_count(); ++module) {
    const double demand =
        matrix->probability(0, module) * scenario.memories.service_of(module).mean();
    add_queue(system, demand);
    service += demand;
  }
  return with_processors(scenario, system, service);
}

/// Buses and modules together as one server, as if every arrangement of requests were as likely.
Prediction solve_circuits(const Scenario& scenario) {
  const double service = scenario.memories.service_of(0).mean();
  const Aggregate modules{Bank::Queueing::own, scenario.module_count(), scenario.processors.count};
  return with_processors(
      scenario,
      modules.weights(service,
                      [&](std::size_t wanted) { return working_buses(scenario, service, wanted); }),
      service);
}

/// The order-independent queue: g(n, d) weighs the lines of n requests for d distinct modules.
Prediction solve_order_independent(const Scenario& scenario) {
  const double service = scenario.memories.service_of(0).mean();
  const auto modules = static_cast<double>(scenario.module_count());
  LogWeights by_distinct = no_station(std::min(scenario.module_count(), scenario.processors.count));
  LogWeights system{0};
  for (std::size_t requests = 1; requests <= scenario.processors.count; ++requests) {
    double total = -HUGE_VAL;
    for (std::size_t distinct = std::min(requests, scenario.module_count()); distinct > 0;
         --distinct) {
      const auto d = static_cast<double>(distinct);
      const double unit =
          service / modules / static_cast<double>(std::min(distinct, scenario.network.buses));
      by_distinct[distinct] =
          log_sum(by_distinct[distinct] + std::log(d * unit),
                  by_distinct[distinct - 1] + std::log((modules - d + 1) * unit));
      total = log_sum(total, by_distinct[distinct]);
    }
    by_distinct[0] = -HUGE_VAL;
    system.push_back(total);
  }
  return with_processors(scenario, system, service);
}

Need is_small(const Scenario& scenario) {
  return {std::max(scenario.processors.count, scenario.module_count()) <= most_convolved_customers,
          "at most 8192 processors and modules"};
}

Need has_one_row(const Scenario& scenario) {
  bool alike = !scenario.network.clocked() && !scenario.is_machine();
  const auto matrix = alike ? traffic_matrix(scenario) : nullptr;
  for (std::size_t processor = 1; alike && processor < scenario.processors.count; ++processor) {
    for (std::size_t module = 0;
         alike && matrix->profile(processor) != matrix->profile(0) && module < matrix->modules();
         ++module) {
      alike = matrix->probability(processor, module) == matrix->probability(0, module);
    }
  }
  return {alike, "all processors to address the modules alike"};
}

Fit fit_convolution(const Scenario& scenario) {
  const Network& network = scenario.network;
  const bool plain = network.on_buses() ? network.packets()
                                        : network.is_crossbar() && !network.asynchronous_links();
  return fit_closed(scenario,
                    {{plain, "packet buses, or a crossbar without a transfer time"},
                     is_small(scenario),
                     has_one_row(scenario)},
                    {}, Fit::exact());
}

Fit fit_circuits(const Scenario& scenario, std::vector<std::string_view> known_keys,
                 const Fit& verdict) {
  return fit_closed(scenario,
                    {is_topology(scenario, "bus"),
                     {!scenario.network.packets(), "circuit switching"},
                     is_small(scenario),
                     has_pattern(scenario, "uniform"),
                     has_one_service(scenario)},
                    std::move(known_keys), verdict);
}

Fit fit_flow_equivalent(const Scenario& scenario) {
  const std::vector<std::string_view> control{"network.control", "network.control_delay"};
  const Fit decentralised =
      Fit::approximate("takes the devices that want a bus to stand at random places");
  const bool central = scenario.network.control == BusControl::central;
  if (!scenario.network.packets()) {
    return fit_circuits(
        scenario, control,
        central ? Fit::approximate("takes all arrangements of requests to be equally likely")
                : decentralised);
  }
  return fit_closed(scenario,
                    {is_topology(scenario, "bus"), is_small(scenario), has_one_row(scenario)},
                    control, central ? Fit::exact() : decentralised);
}

}  // namespace

Model convolution_model() {
  return {.name = "convolution",
          .citation = "Buzen 1973, as applied by Bhuyan, Yang and Agrawal 1989",
          .summary = "An asynchronous crossbar or packet buses as a closed product-form network.",
          .fit = fit_convolution,
          .solve = solve_packets,
          .weaknesses = {takes_services_as_exponential({.throughput = 0.09, .delay = 0.18})}};
}

Model flow_equivalent_model() {
  return {.name = "flow-equivalent",
          .citation = "After Bhuyan, Yang and Agrawal 1989",
          .summary = "Asynchronous buses under any control as one load-dependent server.",
          .fit = fit_flow_equivalent,
          .solve =
              [](const Scenario& scenario) {
                return scenario.network.packets() ? solve_packets(scenario)
                                                  : solve_circuits(scenario);
              },
          .preference = Model::Preference::second,
          .weaknesses = {takes_services_as_exponential({.throughput = 0.08, .delay = 0.14})}};
}

Model order_independent_model() {
  return {
      .name = "order-independent",
      .citation = "Berezner, Kriel and Krzesinski 1995",
      .summary = "The exact solution of asynchronous circuit-switched buses under central control.",
      .fit = [](const Scenario& scenario) { return fit_circuits(scenario, {}, Fit::exact()); },
      .solve = solve_order_independent,
      .weaknesses = {takes_services_as_exponential({.throughput = 0.08, .delay = 0.14})}};
}

}  // namespace crosspoint
