#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "report/picture/sketch.hpp"

namespace crosspoint {
namespace {

Box box_of_network(const BankNetwork& network) {
  const std::string name = fmt::format("{}×{} {}", network.inputs, network.outputs,
                                       network.radix == 0 ? "crossbar" : "delta network");
  return {{name, 1}, Box::Kind::switch_box, name};
}

/// The pairs of boxes between which a customer of some class can go. The networks follow the banks.
std::set<std::pair<std::size_t, std::size_t>> steps_of(const Machine& machine) {
  std::set<std::pair<std::size_t, std::size_t>> steps;
  const std::size_t banks = machine.banks.size();
  for (const TransactionClass& each : machine.classes) {
    for (std::size_t pair = 0; pair < banks * banks; ++pair) {
      const std::size_t from = pair / banks;
      const std::size_t to = pair % banks;
      const std::vector<double>& next = each.visits[from].next;
      if (to >= next.size() || next[to] == 0) {
        continue;
      }
      if (const Bank& bank = machine.banks[from]; bank.has_network()) {
        steps.insert({{from, banks + bank.network}, {banks + bank.network, to}});
      } else {
        steps.emplace(from, to);
      }
    }
  }
  return steps;
}

}  // namespace

Sketch sketch_machine(const Machine& machine, const Usage& usage) {
  Sketch sketch{.arrangement = Sketch::Arrangement::free};
  for (const Bank& bank : machine.banks) {
    sketch.boxes.push_back(
        {{"bank " + bank.name, 1}, Box::Kind::bank, fmt::format("{} × {}", bank.count, bank.name)});
  }
  std::ranges::transform(machine.networks, std::back_inserter(sketch.boxes), box_of_network);
  for (const Component& bank : usage.components.busiest) {
    sketch.boxes[bank.index].busy = bank.utilization;
    sketch.boxes[bank.index].is_busiest = &bank == &usage.components.busiest.front();
  }
  for (const auto& [from, to] : steps_of(machine)) {
    Edge edge{{fmt::format("from {} to {}", sketch.boxes[from].name, sketch.boxes[to].name), 1},
              from,
              to};
    if (to >= machine.banks.size()) {
      const auto found = usage.values.find(
          {.quantity = Quantity::network_utilization, .label = machine.banks[from].name});
      edge.busy = found == usage.values.end() ? std::nullopt : std::optional(found->second);
      sketch.boxes[to].busy = std::max(sketch.boxes[to].busy, edge.busy);
    }
    sketch.edges.push_back(std::move(edge));
  }
  return sketch;
}

}  // namespace crosspoint
