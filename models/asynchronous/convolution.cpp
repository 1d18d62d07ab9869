// Asynchronous crossbars and buses as closed networks of one class of customers, after the outline
// of Bhuyan, Yang and Agrawal (1989). The models convolution, flow-equivalent and order-independent
// differ in the weights that they convolve with those of the processors.
// docs/theory/asynchronous-models.md gives the equations.
#include <algorithm>
#include <cmath>

#include "models/asynchronous/thinking_processors.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/boost_math.hpp"
#include "models/numerics/distributions.hpp"
#include "models/queueing/aggregate_server.hpp"
#include "scenario/traffic/patterns.hpp"

namespace crosspoint {
namespace {

std::size_t customers_of(const Scenario& scenario) {
  return scenario.processors.count * scenario.processors.tasks;
}

/// The weights of 0, 1, 2 and so on tasks at the processors. Each processor is a queue for its own
/// tasks, with the weight think^k / j! if k are there and j away. Those that are away from all
/// processors can stand in any order.
LogWeights at_processors(const Scenario& scenario) {
  const std::size_t tasks = scenario.processors.tasks;
  const double think = mean_think(scenario);
  if (tasks == 1) {
    return station(scenario.processors.count, think, [](std::size_t count) { return count; });
  }
  const LogWeights one = station(tasks, think, [tasks](std::size_t present) {
    return 1 / static_cast<double>(tasks + 1 - present);
  });
  LogWeights all = side_by_side(one, scenario.processors.count);
  for (std::size_t present = 0; present < all.size(); ++present) {
    all[present] += log_gamma(static_cast<double>(all.size() - present));
  }
  return all;
}

/// Closes `memory_system` with the thinking processors.
Prediction with_processors(const Scenario& scenario, const LogWeights& memory_system) {
  const LogWeights thinking = at_processors(scenario);
  const double rate = cycle_rate(convolve(thinking, memory_system));
  const std::size_t processors = scenario.processors.count;
  return predict_closed(scenario, std::vector(processors, rate / static_cast<double>(processors)),
                        scenario.processors.multiprogrammed()
                            ? std::optional(mean_count(marginal(memory_system, thinking)) / rate)
                            : std::nullopt);
}

/// The mean number of buses that carry something while `contenders` hold or want one, each for the
/// time `hold`. Under decentralised control a bus is idle while it is handed on.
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
  const std::size_t population = customers_of(scenario);
  const double transfer = network.transfer_time().mean();
  LogWeights system =
      network.on_buses()
          ? station(population, transfer * (network.replies ? 2 : 1),
                    [&](std::size_t present) { return working_buses(scenario, transfer, present); })
          : no_station(population);
  const auto matrix = traffic_matrix(scenario);
  for (std::size_t module = 0; module < scenario.module_count(); ++module) {
    add_queue(system, matrix->probability(0, module) * scenario.memories.service_of(module).mean());
  }
  return with_processors(scenario, system);
}

/// Buses and modules together as one server, as if every arrangement of requests were as likely.
Prediction solve_circuits(const Scenario& scenario) {
  const double service = scenario.memories.service_of(0).mean();
  const Aggregate modules{Bank::Queueing::own, scenario.module_count(), customers_of(scenario)};
  return with_processors(scenario, modules.weights(service, [&](std::size_t wanted) {
    return working_buses(scenario, service, wanted);
  }));
}

/// The order-independent queue: g(n, d) weighs the sequences of n requests for d distinct modules.
/// The last request is for one of the d modules before it, or for a new one:
///
///   g(n, d) = (d g(n - 1, d) + (M - d + 1) g(n - 1, d - 1)) service / (M min(d, buses))
Prediction solve_order_independent(const Scenario& scenario) {
  const double service = scenario.memories.service_of(0).mean();
  const auto modules = static_cast<double>(scenario.module_count());
  LogWeights by_distinct = no_station(std::min(scenario.module_count(), customers_of(scenario)));
  LogWeights system{0};
  for (std::size_t requests = 1; requests <= customers_of(scenario); ++requests) {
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
  return with_processors(scenario, system);
}

Accepts needs_few_customers() {
  const auto is_small = [](const Scenario& scenario) {
    return std::max(customers_of(scenario), scenario.module_count()) <= most_convolved_customers;
  };
  return {needs(is_small, "at most 8192 tasks and modules"), takes_keys({"processors.tasks"})};
}

bool has_one_row(const Scenario& scenario) {
  const auto matrix = traffic_matrix(scenario);
  for (std::size_t processor = 1; processor < scenario.processors.count; ++processor) {
    if (matrix->profile(processor) == matrix->profile(0)) {
      continue;
    }
    for (std::size_t module = 0; module < matrix->modules(); ++module) {
      if (matrix->probability(processor, module) != matrix->probability(0, module)) {
        return false;
      }
    }
  }
  return true;
}

/// What solve_packets assumes.
Accepts needs_one_class() {
  return {needs_few_customers(), needs(has_one_row, "all processors to address the modules alike"),
          takes_any_matrix()};
}

/// What the models of circuit-switched buses assume.
Accepts needs_alike_modules() {
  return {needs_words("network.switching", {"circuit"}, "circuit switching"), needs_few_customers(),
          needs_pattern("uniform"), needs(has_one_service, "one service time for all modules")};
}

Accepts convolution_accepts() {
  const auto has_no_links = [](const Scenario& scenario) {
    const Network& network = scenario.network;
    return network.on_buses() ? network.packets() : !network.asynchronous_links();
  };
  const std::string systems = "packet buses, or a crossbar without a transfer time";
  return {needs_thinking_processors(),
          needs_words("network.topology", {"bus", "crossbar"}, systems),
          needs(has_no_links, systems),
          needs_one_class(),
          takes_words("network.switching", {"packet", "circuit"}),
          takes_words("network.control", {"central"})};
}

Fit assess_flow_equivalent(const Scenario& scenario) {
  if (scenario.network.control != BusControl::central) {
    return Fit::approximate("takes the devices that want a bus to stand at random places");
  }
  return scenario.network.packets()
             ? assess_product_form(scenario)
             : Fit::approximate("takes all arrangements of requests to be equally likely");
}

}  // namespace

Model convolution_model() {
  return {.name = "convolution",
          .citation = "Buzen 1973, as applied by Bhuyan, Yang and Agrawal 1989",
          .summary = "An asynchronous crossbar or packet buses as a closed product-form network.",
          .accepts = convolution_accepts(),
          .assess = assess_product_form,
          .solve = solve_packets};
}

Model flow_equivalent_model() {
  return {.name = "flow-equivalent",
          .citation = "After Bhuyan, Yang and Agrawal 1989",
          .summary = "Asynchronous buses under any control as one load-dependent server.",
          .accepts = {needs_thinking_processors(), needs_topology("bus"),
                      where(has_word("network.switching", {"packet"}),
                            {takes_words("network.switching", {"packet"}), needs_one_class()}),
                      where(has_word("network.switching", {"circuit"}), needs_alike_modules()),
                      takes_words("network.control", {"central", "token", "daisy-chain"}),
                      takes_keys({"network.control_delay"})},
          .assess = assess_flow_equivalent,
          .solve = [](const Scenario& scenario) {
            return scenario.network.packets() ? solve_packets(scenario) : solve_circuits(scenario);
          }};
}

Model order_independent_model() {
  return {
      .name = "order-independent",
      .citation = "Berezner, Kriel and Krzesinski 1995",
      .summary = "The exact solution of asynchronous circuit-switched buses under central control.",
      .accepts = {needs_thinking_processors(), needs_topology("bus"), needs_alike_modules(),
                  takes_words("network.control", {"central"})},
      .assess = assess_product_form,
      .solve = solve_order_independent};
}

}  // namespace crosspoint
