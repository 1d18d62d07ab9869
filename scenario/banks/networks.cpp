#include "scenario/banks/networks.hpp"

#include <fmt/format.h>

#include <utility>

namespace crosspoint {
namespace {

/// The place of the bank's network, which is added if it is new.
std::optional<std::size_t> read_network(Machine& machine, const std::vector<Fields>& banks,
                                        std::size_t index, Formulas& formulas) {
  const Fields& fields = banks[index];
  const bool crossbar = fields.read("crossbar", computed_flags(formulas)).value_or(false);
  const auto radix = fields.read("delta", computed(whole_numbers(0, 64), formulas)).value_or(0);
  const Value* owner = fields.find("network");
  if (radix == 1) {
    throw fields.complaint("delta takes the size of a switch, from 2 to 64, or 0 for no network");
  }
  if ((crossbar ? 1 : 0) + (radix > 0 ? 1 : 0) + (owner != nullptr ? 1 : 0) > 1) {
    throw fields.complaint("give one of crossbar, delta and network");
  }
  if (owner != nullptr) {
    const std::size_t other = place_of(banks, to_label(*owner));
    if (other >= index || !machine.banks[other].has_network()) {
      throw fields.complaint("network must name an earlier bank with a crossbar or a delta");
    }
    return machine.banks[other].network;
  }
  if (!crossbar && radix == 0) {
    return std::nullopt;
  }
  const std::vector<std::optional<std::size_t>> none(banks.size());
  machine.networks.push_back({.radix = radix, .first_input = none, .first_output = none});
  return machine.networks.size() - 1;
}

bool leads_to(const Machine& machine, std::size_t from, std::size_t to) {
  return std::ranges::any_of(machine.classes, [&](const TransactionClass& each) {
    return each.visits[from].next[to] > 0;
  });
}

void connect(Machine& machine, std::size_t index, const Fields& fields) {
  Bank& bank = machine.banks[index];
  BankNetwork& network = machine.networks[bank.network];
  bank.crossbar = network.radix == 0;
  bank.delta = !bank.crossbar;
  if (bank.shares_time) {
    throw fields.complaint(
        "a component holds one path at a time, so a network does not go with processor sharing");
  }
  if (!bank.crossbar && bank.queueing == Bank::Queueing::shared) {
    throw fields.complaint("a delta network needs an input per component, not one shared queue");
  }
  network.first_input[index] = std::exchange(network.inputs, network.inputs + bank.count);
  for (std::size_t other = 0; other < machine.banks.size(); ++other) {
    const Bank& target = machine.banks[other];
    if (!leads_to(machine, index, other) || network.first_output[other]) {
      continue;
    }
    if (target.queueing == Bank::Queueing::shared) {
      throw fields.complaint(
          fmt::format("a {} needs an output per component, and {} has one shared queue",
                      bank.crossbar ? "crossbar" : "delta network", target.name));
    }
    network.first_output[other] = std::exchange(network.outputs, network.outputs + target.count);
  }
  constexpr std::size_t most_ports = 4096;
  if (!bank.crossbar && std::max(network.inputs, network.outputs) > most_ports) {
    throw fields.complaint(
        fmt::format("a delta network joins up to {} components on each side", most_ports));
  }
}

}  // namespace

void read_networks(Machine& machine, const std::vector<Fields>& banks, Formulas& formulas) {
  machine.networks.clear();
  for (std::size_t index = 0; index < banks.size(); ++index) {
    Bank& bank = machine.banks[index];
    if (const auto network = read_network(machine, banks, index, formulas)) {
      bank.network = *network;
      connect(machine, index, banks[index]);
    } else if (bank.transfer && bank.shares_time) {
      throw banks[index].complaint("a transfer does not go with processor sharing");
    }
  }
}

}  // namespace crosspoint
