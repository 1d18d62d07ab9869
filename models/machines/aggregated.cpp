// A machine as a closed network with one aggregate server for each bank. The model ideal-sharing is
// the same with one shared queue in every bank.
#include <algorithm>
#include <cmath>

#include "models/catalogue.hpp"
#include "models/machines/network_rates.hpp"
#include "models/numerics/distributions.hpp"
#include "models/queueing/aggregate_server.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

/// The mean number of components that work while 0, 1, 2 and so on have customers. Those that need
/// a path only for a transfer form a closed network of their own, with the service as a delay.
std::vector<double> working_components(const Machine& machine, const MachineLoad& loads,
                                       std::size_t index) {
  const BankLoad& load = loads[index];
  std::vector<double> working = network_rates(machine, loads, index);
  if (machine.banks[index].transfer) {
    const std::size_t most = working.size() - 1;
    const LogWeights both =
        convolve(station(most, load.work - load.holding, [](std::size_t count) { return count; }),
                 station(most, load.holding, [&](std::size_t count) { return working[count]; }));
    for (std::size_t count = 1; count <= most; ++count) {
      working[count] = load.work * std::exp(both[count - 1] - both[count]);
    }
  }
  return working;
}

std::vector<LogWeights> servers_of(const Machine& machine, const MachineLoad& loads,
                                   bool all_shared) {
  std::vector<LogWeights> servers;
  for (const Bank& bank : machine.banks) {
    const BankLoad& load = loads[servers.size()];
    const Aggregate aggregate{all_shared ? Bank::Queueing::shared : bank.queueing, bank.count,
                              machine.population};
    const auto working = bank.has_network() && load.work > 0
                             ? working_components(machine, loads, servers.size())
                             : std::vector<double>{};
    const auto speed = [&](std::size_t busy) {
      return working.empty() ? static_cast<double>(busy) : working[busy];
    };
    servers.push_back(load.is_even() ? aggregate.weights(load.work, speed)
                                     : load.as_queues(machine.population, load.work));
  }
  return servers;
}

/// The network of the first k servers, for each k.
std::vector<LogWeights> prefixes(const std::vector<LogWeights>& servers) {
  std::vector<LogWeights> networks{no_station(servers.front().size() - 1)};
  for (const LogWeights& server : servers) {
    networks.push_back(convolve(networks.back(), server));
  }
  return networks;
}

void add_lengths(const Scenario& scenario, const Bank& bank,
                 const std::vector<double>& probabilities, Measurements& values) {
  const Aggregate aggregate{bank.queueing, bank.count, scenario.machine.population};
  for (std::size_t present = 0; present < probabilities.size(); ++present) {
    for (std::size_t length = 0; length <= scenario.observe.lengths; ++length) {
      values[{length_probability, length, 0, bank.name}] +=
          probabilities[present] * aggregate.length_probability(length, present);
    }
  }
}

Prediction solve_aggregated(const Scenario& scenario) {
  const Machine& machine = scenario.machine;
  const MachineLoad loads = load_of(machine);
  const auto servers = servers_of(machine, loads, false);
  const auto before = prefixes(servers);
  Measurements values;
  std::vector<double> populations(servers.size());
  LogWeights after = before.front();
  for (std::size_t index = servers.size(); index-- > 0;) {
    const Bank& bank = machine.banks[index];
    const auto probabilities = marginal(servers[index], convolve(before[index], after));
    populations[index] = mean_count(probabilities);
    if (bank.queueing != Bank::Queueing::shared && loads[index].is_even()) {
      add_lengths(scenario, bank, probabilities, values);
    }
    after = convolve(after, servers[index]);
  }
  values.merge(predict_machine(machine, loads, cycle_rate(before.back()), populations));
  return {Prediction::Status::solved, values};
}

Prediction solve_shared(const Scenario& scenario) {
  const auto servers = servers_of(scenario.machine, load_of(scenario.machine), true);
  return {Prediction::Status::solved,
          {{{transactions_bound}, cycle_rate(prefixes(servers).back())}}};
}

Fit assess_aggregated(const Scenario& scenario) {
  const Machine& machine = scenario.machine;
  if (auto risk = risk_in_network_rates(machine)) {
    return Fit::risky(std::move(*risk));
  }
  if (auto obstacle = obstacle_to_product_form(machine)) {
    return Fit::approximate(std::move(*obstacle));
  }
  for (const Bank& bank : machine.banks) {
    if (bank.has_network()) {
      return Fit::approximate(bank.crossbar
                                  ? "takes each crossbar to be in a steady state of its own"
                                  : "simulates each delta network alone, at each population");
    }
    if (bank.queueing == Bank::Queueing::agents || bank.follows) {
      return Fit::approximate("forgets which component a customer belongs to");
    }
  }
  return Fit::exact();
}

/// Components that are not equally busy can only stand as separate queues.
bool can_aggregate(const Scenario& scenario) {
  const MachineLoad loads = load_of(scenario.machine);
  return std::ranges::equal(
      scenario.machine.banks, loads, [](const Bank& bank, const BankLoad& load) {
        return load.is_even() || (!bank.has_network() && bank.queueing == Bank::Queueing::own);
      });
}

/// The paths through any other network depend on the component that a customer is at.
bool has_only_own_crossbars(const Scenario& scenario) {
  const Machine& machine = scenario.machine;
  for (std::size_t bank = 0; bank < machine.banks.size(); ++bank) {
    if (machine.banks[bank].has_network() && !has_own_crossbar(machine, bank)) {
      return false;
    }
  }
  return true;
}

bool has_alike_components(const Scenario& scenario) {
  return std::ranges::none_of(scenario.machine.banks, &Bank::has_unlike_speeds);
}

}  // namespace

Model aggregated_model() {
  return {.name = "aggregated",
          .citation = "Harrison and Field 1986",
          .summary = "A machine with one load-dependent server for each bank.",
          .accepts = {needs_machine(),
                      needs(can_aggregate,
                            "equally busy components in each bank with agents or a network")},
          .assess = assess_aggregated,
          .solve = solve_aggregated};
}

Model ideal_sharing_model() {
  return {
      .name = "ideal-sharing",
      .citation = "Harrison and Field 1986",
      .summary =
          "What a machine would do if no component were idle while a customer waits in its bank.",
      .accepts = {needs_machine(),
                  needs(has_alike_components, "components of one speed in each bank"),
                  needs(has_only_own_crossbars, "no network but a crossbar of a bank's own")},
      .assess = assess_aggregated,
      .solve = solve_shared,
      .role = Model::Role::informs};
}

}  // namespace crosspoint
