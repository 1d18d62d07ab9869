#include "validation/machine.hpp"

#include <algorithm>
#include <bit>

#include "validation/scales/randomness.hpp"

namespace crosspoint {

bool is_random(const Machine& machine) {
  return std::ranges::any_of(machine.banks, [](const Bank& bank) {
    const bool picks = bank.queueing == Bank::Queueing::own && !bank.follows && bank.count > 1;
    return varies(bank.service) || has_choice(bank.next) || picks;
  });
}

void add_machine_choices(const Machine& machine, RareOutcomes& outcomes) {
  for (const Bank& bank : machine.banks) {
    const Measure utilization{.quantity = Quantity::bank_utilization, .label = bank.name};
    const RareOutcomes::Frequency services{utilization,
                                           static_cast<double>(bank.count) / bank.service.mean()};
    outcomes.add_time("at bank " + bank.name + ", a service", {{&bank.service, 1}},
                      RareOutcomes::holds_up_others, services);
    outcomes.add_branches("bank " + bank.name, bank.next, services);
  }
}

Servers machine_servers(const Machine& machine) {
  Servers servers{.waiting_places = machine.population - 1};
  std::ranges::transform(machine.banks, std::back_inserter(servers.services), &Bank::service);
  return servers;
}

std::uint64_t machine_budget(const Machine& machine) {
  constexpr std::uint64_t transactions = 1U << 23U;
  constexpr std::uint64_t least_ticks = 1U << 13U;
  return std::max(std::bit_floor(transactions / machine.population), least_ticks);
}

}  // namespace crosspoint
