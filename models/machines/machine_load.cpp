#include "models/machines/machine_load.hpp"

#include <algorithm>
#include <numeric>

#include "models/numerics/linear_algebra.hpp"
#include "support/digraph.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The mean visits of one transaction to each bank. Banks that the class never reaches have no say,
/// so they cannot form a loop without an end.
std::vector<double> visits_of(const Machine& machine, const TransactionClass& each) {
  Branches branches = mapped(each.visits, &Visit::next);
  const std::vector<bool> reached = reachable(branches, machine.counted_bank, false);
  for (std::size_t bank = 0; bank < branches.size(); ++bank) {
    branches[bank] = reached[bank] ? branches[bank] : std::vector<double>(branches.size());
  }
  return expected_visits(ending_at(branches, machine.counted_bank), machine.counted_bank);
}

std::vector<double> arrivals_at(const Machine& machine, const Bank& bank) {
  const auto count = static_cast<double>(bank.count);
  if (bank.is_picked()) {
    const double total = count * bank.mean_speed();
    return mapped(bank.speeds, [total](double speed) { return speed / total; });
  }
  std::vector<double> arrivals(bank.count, bank.follows ? 0 : 1 / count);
  if (bank.follows) {
    const std::vector<double> before = arrivals_at(machine, machine.banks[*bank.follows]);
    for (std::size_t component = 0; component < before.size(); ++component) {
      arrivals[component * bank.count / before.size()] += before[component];
    }
  }
  return arrivals;
}

/// The mean time of a visit, at whichever component it comes to.
double time_of(const Bank& bank, const std::vector<double>& arrivals, const Visit& visit) {
  const double slowness =
      bank.has_unlike_speeds()
          ? std::inner_product(arrivals.begin(), arrivals.end(), bank.speeds.begin(), 0.0,
                               std::plus{}, std::divides{})
          : 1 / bank.speeds.front();
  return visit.service.mean() * slowness + visit.transfer_mean();
}

void add_visits(BankLoad& load, const Bank& bank, const Visit& visit, double visits) {
  const double work = visits * time_of(bank, load.arrivals, visit);
  const double holding = visit.transfer ? visits * visit.transfer_mean() : work;
  load.visits += visits;
  load.work += work;
  load.holding += holding;
  for (std::size_t target = 0; target < load.next.size(); ++target) {
    load.next[target] += holding * visit.next[target];
  }
  for (std::size_t component = 0; component < bank.count; ++component) {
    load.shares[component] +=
        visits * load.arrivals[component] *
        (visit.service.mean() / bank.speeds[component] + visit.transfer_mean());
  }
}

void scale_to_one(std::vector<double>& weights) {
  const double total = sum_of(weights);
  std::ranges::for_each(weights, [total](double& weight) { weight /= total > 0 ? total : 1; });
}

/// In a queue all visits wait alike. Under processor sharing each is stretched alike.
double delay_of(const Machine& machine, const MachineLoad& loads, const TransactionClass& each,
                const std::vector<double>& stays) {
  const std::vector<double> visits = visits_of(machine, each);
  double delay = 0;
  for (std::size_t index = 0; const BankLoad& load : loads) {
    const Bank& bank = machine.banks[index];
    const double time = time_of(bank, load.arrivals, each.visits[index]);
    if (load.visits > 0) {
      delay += visits[index] * (bank.shares_time ? time * stays[index] / load.work
                                                 : time + (stays[index] - load.work) / load.visits);
    }
    ++index;
  }
  return delay;
}

}  // namespace

bool BankLoad::is_even() const {
  const auto [least, most] = std::ranges::minmax(shares);
  return most - least <= 1e-9 * most;
}

LogWeights BankLoad::as_queues(std::size_t population, double demand) const {
  LogWeights weights = no_station(population);
  std::ranges::for_each(shares, [&](double share) { add_queue(weights, share * demand); });
  return weights;
}

MachineLoad load_of(const Machine& machine) {
  MachineLoad loads = mapped(machine.banks, [&](const Bank& bank) {
    return BankLoad{.next = std::vector<double>(machine.banks.size()),
                    .arrivals = arrivals_at(machine, bank),
                    .shares = std::vector<double>(bank.count)};
  });
  for (const TransactionClass& each : machine.classes) {
    for (std::size_t bank = 0; const double visits : visits_of(machine, each)) {
      add_visits(loads[bank], machine.banks[bank], each.visits[bank], each.share * visits);
      ++bank;
    }
  }
  for (BankLoad& load : loads) {
    scale_to_one(load.next);
    scale_to_one(load.shares);
  }
  return loads;
}

Measurements predict_machine(const Machine& machine, const MachineLoad& loads, double rate,
                             const std::vector<double>& populations) {
  using enum Quantity;
  const auto customers = static_cast<double>(machine.population);
  Measurements values{
      {{transactions}, rate}, {{throughput}, rate / customers}, {{delay}, customers / rate}};
  for (std::size_t index = 0; const Bank& bank : machine.banks) {
    const auto count = static_cast<double>(bank.count);
    values[{bank_utilization, 0, 0, bank.name}] = rate * loads[index].work / count;
    if (bank.transfer) {
      values[{network_utilization, 0, 0, bank.name}] = rate * loads[index].holding / count;
    }
    values[{bank_population, 0, 0, bank.name}] = populations[index++];
  }
  const auto stays = mapped(populations, [rate](double present) { return present / rate; });
  for (const TransactionClass& each : machine.classes) {
    if (machine.written_classes && each.share > 0) {
      values[{class_transactions, 0, 0, each.name}] = each.share * rate;
      values[{transaction_delay, 0, 0, each.name}] = delay_of(machine, loads, each, stays);
    }
  }
  return values;
}

std::optional<std::string> obstacle_to_product_form(const Machine& machine) {
  std::vector<std::optional<Time>> services(machine.banks.size());
  for (const TransactionClass& each : machine.classes) {
    const std::vector<double> visits = visits_of(machine, each);
    for (std::size_t bank = 0; bank < visits.size(); ++bank) {
      const Visit& visit = each.visits[bank];
      if (machine.banks[bank].shares_time || each.share * visits[bank] <= 0) {
        continue;
      }
      if (visit.service.kind != Time::Kind::exponential || visit.transfer) {
        return "takes every service to be exponential";
      }
      if (std::exchange(services[bank], visit.service).value_or(visit.service) != visit.service) {
        return "takes the classes in a first-come queue to have one service time";
      }
    }
  }
  return std::nullopt;
}

Accepts needs_machine() {
  return {needs_random_traffic(),
          needs([](const Scenario& s) { return s.is_machine(); }, "a machine of banks"),
          needs([](const Scenario& s) { return s.machine.population <= most_convolved_customers; },
                "at most 8192 customers"),
          takes_words("network.timing", {"asynchronous"}),
          takes_keys({"machine.bank", "machine.class", "machine.population", "machine.transaction",
                      "machine.parameters.NAME"})};
}

}  // namespace crosspoint
