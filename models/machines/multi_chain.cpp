// A machine whose customers keep their agents, as a product-form network in which each is a chain
// of its own. The components form a tree of alike branches, so the sum over all states folds up.
//
// W(j) is the weight of a branch of which j customers are elsewhere. One customer has W(1) = 1,
// alike branches multiply as polynomials, and a component of demand D takes customers in by
// W'(j) = W(j) + (j + 1) D W'(j + 1). With g the weights of the banks that all customers share,
//
//   rate = sum of j! W(j) g(j - 1) / sum of j! W(j) g(j).
//
// One customer with an agent of demand D, and a shared bank of demand E, has W = (D, 1) and
// g = (1, E), and so the rate 1 / (D + E). docs/theory/own-models.md derives it.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/catalogue.hpp"
#include "models/machines/network_rates.hpp"
#include "models/numerics/boost_math.hpp"
#include "models/numerics/distributions.hpp"
#include "models/queueing/aggregate_server.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Demands = std::vector<double>;  ///< Of each bank, per transaction.

constexpr double least_log_rate = -700;  // Near the least for which exp(-x) is finite.
constexpr double most_log_rate = 40;

/// Whether a customer always comes to the same component.
bool is_tied(const Machine& machine, const Bank& bank) {
  return bank.follows ? is_tied(machine, machine.banks[*bank.follows])
                      : bank.queueing == Bank::Queueing::agents;
}

/// The banks with tied customers, those with the most components first.
std::vector<std::size_t> tied_banks(const Machine& machine) {
  std::vector<std::size_t> tied;
  for (std::size_t index = 0; index < machine.banks.size(); ++index) {
    if (is_tied(machine, machine.banks[index])) {
      tied.push_back(index);
    }
  }
  std::ranges::sort(tied, std::greater{},
                    [&](std::size_t index) { return machine.banks[index].count; });
  return tied;
}

bool is_tree(const Machine& machine) {
  std::size_t branches = machine.population;
  for (const std::size_t index : tied_banks(machine)) {
    if (std::exchange(branches, machine.banks[index].count) % machine.banks[index].count != 0) {
      return false;
    }
  }
  return std::ranges::all_of(machine.banks, [&](const Bank& bank) {
    return !bank.follows || (machine.banks[*bank.follows].count % bank.count == 0 &&
                             machine.banks[*bank.follows].queueing != Bank::Queueing::shared);
  });
}

class Tree {
 public:
  Tree(const Machine& machine, const MachineLoad& loads, const Demands& demands)
      : common_(no_station(machine.population)) {
    outside_ = {-HUGE_VAL, 0};  // The smallest branch is one customer.
    std::size_t branches = machine.population;
    for (const std::size_t index : tied_banks(machine)) {
      outside_ = side_by_side(outside_, branches / machine.banks[index].count);
      branches = machine.banks[index].count;
      add_component(demands[index]);
    }
    outside_ = side_by_side(outside_, branches);
    for (std::size_t index = 0; index < demands.size(); ++index) {
      if (const Bank& bank = machine.banks[index]; !is_tied(machine, bank)) {
        const Aggregate aggregate{bank.queueing, bank.count, machine.population};
        const auto all_work = [](std::size_t busy) { return static_cast<double>(busy); };
        common_ =
            convolve(common_, loads[index].is_even()
                                  ? aggregate.weights(demands[index], all_work)
                                  : loads[index].as_queues(machine.population, demands[index]));
      }
    }
  }

  /// The logarithm of the normalising constant, summed over the ways to leave `removed` out.
  double log_constant(std::size_t removed = 0) const {
    double sum = -HUGE_VAL;
    double log_factorial = 0;
    for (std::size_t count = 0; count < outside_.size(); ++count) {
      if (count >= removed) {
        sum = log_sum(sum, outside_[count] + log_factorial + common_[count - removed]);
      }
      log_factorial += std::log(count + 1);
    }
    return sum;
  }

  double rate() const { return std::exp(log_constant(1) - log_constant()); }

 private:
  /// Any one of the n + 1 customers outside can be the next in its queue.
  void add_component(double demand) {
    for (std::size_t count = outside_.size() - 1; count-- > 0;) {
      outside_[count] = log_sum(
          outside_[count], outside_[count + 1] + std::log(demand * static_cast<double>(count + 1)));
    }
  }

  LogWeights outside_;  ///< W
  LogWeights common_;   ///< g
};

/// The factor by which waiting for an output to `target` lengthens a service of `bank`, when those
/// services keep `busy` components busy. The output is a server with the inputs as finite sources.
/// Mean value analysis gives its response time, in services, for sources that return at the rate y:
/// T(n + 1) = 1 + n y T(n) / (1 + y T(n)). The y is the one that gives the output its utilization.
double stretch(const Machine& machine, const Bank& bank, const Bank& target, double busy) {
  const bool fixed_routes = is_tied(machine, bank) && is_tied(machine, target);
  const std::size_t inputs =
      fixed_routes ? (bank.count + target.count - 1) / target.count : bank.count;
  const double utilization = std::min(busy / static_cast<double>(target.count), 1 - 1e-9);
  const auto time_at = [&](double demand_rate) {
    double time = 1;
    for (std::size_t present = 1; present < inputs; ++present) {
      time = 1 + static_cast<double>(present) * demand_rate * time / (1 + demand_rate * time);
    }
    return time;
  };
  const double log_rate = increasing_root(
      [&](double guess) {
        return static_cast<double>(inputs) / (std::exp(-guess) + time_at(std::exp(guess))) -
               utilization;
      },
      least_log_rate, most_log_rate);
  return time_at(std::exp(log_rate));
}

/// The same factor for any network, whose `rates` make it one server with the inputs as its finite
/// sources. It is the components that want a path over those that have one.
double stretch(const std::vector<double>& rates, double busy) {
  const std::size_t inputs = rates.size() - 1;
  const auto server = station(inputs, 1, [&](std::size_t wanting) { return rates[wanting]; });
  const auto wanting_at = [&](double log_rate) {
    LogWeights sources;
    for (std::size_t idle = 0; idle <= inputs; ++idle) {
      sources.push_back(idle == 0 ? 0 : sources.back() - log_rate - std::log(idle));
    }
    return marginal(server, sources);
  };
  const auto connected = [&](const std::vector<double>& probabilities) {
    return std::inner_product(rates.begin(), rates.end(), probabilities.begin(), 0.0);
  };
  const auto wanting =
      wanting_at(increasing_root([&](double guess) { return connected(wanting_at(guess)) - busy; },
                                 least_log_rate, most_log_rate));
  return mean_count(wanting) / connected(wanting);
}

/// The work of each bank, with the waits for paths added.
class Contention {
 public:
  Contention(const Machine& machine, const MachineLoad& loads)
      : machine_(&machine), loads_(&loads), rates_(loads.size()) {
    const bool has_even_targets = std::ranges::none_of(machine.banks, &Bank::has_unlike_speeds);
    for (std::size_t index = 0; index < loads.size(); ++index) {
      if (contends(index) && !(has_own_crossbar(machine, index) && has_even_targets)) {
        rates_[index] = network_rates(machine, loads, index);
      }
    }
  }

  Demands demands_at(double rate) const {
    Demands demands;
    for (const BankLoad& load : *loads_) {
      const std::size_t index = demands.size();
      demands.push_back(contends(index) ? load.work - load.holding +
                                              load.holding * factor(index, rate * load.holding)
                                        : load.work);
    }
    return demands;
  }

 private:
  bool contends(std::size_t bank) const {
    return machine_->banks[bank].has_network() && (*loads_)[bank].work > 0;
  }

  double factor(std::size_t bank, double busy) const {
    if (!rates_[bank].empty()) {
      return stretch(rates_[bank], busy);
    }
    double sum = 0;
    for (std::size_t target = 0; const double share : (*loads_)[bank].next) {
      sum += share > 0 ? share * stretch(*machine_, machine_->banks[bank], machine_->banks[target],
                                         share * busy)
                       : 0;
      ++target;
    }
    return sum;
  }

  const Machine* machine_;
  const MachineLoad* loads_;
  std::vector<std::vector<double>> rates_;  ///< Empty where each output is a server of its own.
};

bool has_contention(const Machine& machine) {
  return std::ranges::any_of(machine.banks, &Bank::has_network);
}

/// The mean population of a bank is d log(constant) / d log(demand), here by a central difference.
double population_of(const Machine& machine, const MachineLoad& loads, Demands demands,
                     std::size_t bank) {
  constexpr double step = 1e-5;
  demands[bank] *= std::exp(step);
  const double above = Tree(machine, loads, demands).log_constant();
  demands[bank] *= std::exp(-2 * step);
  return (above - Tree(machine, loads, demands).log_constant()) / (2 * step);
}

Prediction solve_multi_chain(const Scenario& scenario) {
  const Machine& machine = scenario.machine;
  const MachineLoad loads = load_of(machine);
  const Contention contention(machine, loads);
  double rate = Tree(machine, loads, mapped(loads, &BankLoad::work)).rate();
  if (has_contention(machine)) {
    rate = increasing_root(
        [&](double guess) {
          return guess - Tree(machine, loads, contention.demands_at(guess)).rate();
        },
        rate * 1e-9, rate * (1 + 1e-9));
  }
  const Demands demands = contention.demands_at(rate);
  std::vector<double> populations;
  while (populations.size() < loads.size()) {
    populations.push_back(population_of(machine, loads, demands, populations.size()));
  }
  return {Prediction::Status::solved, predict_machine(machine, loads, rate, populations)};
}

Fit assess_multi_chain(const Scenario& scenario) {
  if (auto risk = risk_in_network_rates(scenario.machine)) {
    return Fit::risky(std::move(*risk));
  }
  if (auto obstacle = obstacle_to_product_form(scenario.machine)) {
    return Fit::approximate(std::move(*obstacle));
  }
  return has_contention(scenario.machine)
             ? Fit::approximate("adds the mean wait for a path to the service")
             : Fit::exact();
}

bool has_alike_branches(const Scenario& scenario) {
  return std::ranges::none_of(scenario.machine.banks, [&](const Bank& bank) {
    return bank.has_unlike_speeds() && is_tied(scenario.machine, bank);
  });
}

double seconds(const Scenario& scenario) {
  const auto banks = static_cast<double>(scenario.machine.banks.size());
  return 4e-9 * std::pow(static_cast<double>(scenario.machine.population), 2) * banks *
         (2 * banks + 10);
}

}  // namespace

Model multi_chain_model() {
  return {
      .name = "multi-chain",
      .citation = "Crosspoint",
      .summary =
          "A machine in which each customer keeps its own components; exact without networks.",
      .accepts = {needs_machine(),
                  needs([](const Scenario& s) { return is_tree(s.machine); },
                        "banks with agents whose counts divide each other"),
                  needs(has_alike_branches, "components of one speed in each bank with agents")},
      .assess = assess_multi_chain,
      .solve = solve_multi_chain,
      .seconds = seconds};
}

}  // namespace crosspoint
