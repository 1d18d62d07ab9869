#include "scenario/banks/classes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/digraph.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// Calls `visit(bank, value)` for each entry of a field that is a table of banks.
void for_each_bank(const Fields& fields, const std::string& field, const std::vector<Fields>& banks,
                   const auto& visit) {
  const Value* table = fields.find(field);
  if (table == nullptr) {
    return;
  }
  if (table->table() == nullptr) {
    throw fields.complaint(fmt::format("{0} takes a table of banks, such as {0} = {{ {1} = ... }}",
                                       field, banks.front().name()));
  }
  for (const Value::Entry& entry : *table->table()) {
    const std::size_t bank = place_of(banks, entry.name);
    if (bank == banks.size()) {
      throw fields.complaint(fmt::format("{} names {}, which does not exist", field, entry.name));
    }
    visit(bank, entry.value);
  }
}

/// Customers start at the first bank, and transactions at the counted one.
void check_route(const Machine& machine, const TransactionClass& each, const Fields& fields) {
  const auto branches = mapped(each.visits, &Visit::next);
  const auto returns = reachable(branches, machine.counted_bank, true);
  for (const std::size_t origin : {machine.counted_bank, std::size_t{0}}) {
    const auto visited = reachable(branches, origin, false);
    for (std::size_t bank = 0; bank < visited.size(); ++bank) {
      if (visited[bank] && !returns[bank]) {
        throw fields.complaint(
            fmt::format("it has no route from {} to {}, where transactions count",
                        machine.banks[bank].name, machine.banks[machine.counted_bank].name));
      }
    }
  }
}

TransactionClass read_class(const Machine& machine, const Fields& fields,
                            const std::vector<Fields>& banks, Formulas& formulas) {
  const auto share = fields.read("share", computed(numbers(0, 1), formulas));
  if (!share) {
    throw fields.complaint("it needs a share of the transactions");
  }
  TransactionClass each{fields.name(), *share, class_of_banks(machine).visits};
  const auto time_at = [&](const std::string& field, std::size_t bank, const Value& value) {
    return *fields.in_context([&] {
      return read_field(field + "." + banks[bank].name(), &value,
                        computed(positive_times(), formulas));
    });
  };
  for_each_bank(fields, "service", banks, [&](std::size_t bank, const Value& value) {
    each.visits[bank].service = time_at("service", bank, value);
  });
  for_each_bank(fields, "transfer", banks, [&](std::size_t bank, const Value& value) {
    if (!machine.banks[bank].transfer) {
      throw fields.complaint(fmt::format("transfer names {}, which has none", banks[bank].name()));
    }
    each.visits[bank].transfer = time_at("transfer", bank, value);
  });
  for_each_bank(fields, "next", banks, [&](std::size_t bank, const Value& value) {
    each.visits[bank].next = read_branches(
        fields, value, banks, [&](const Value& branch) { return formulas.evaluate(branch); });
  });
  check_route(machine, each, fields);
  return each;
}

}  // namespace

TransactionClass class_of_banks(const Machine& machine) {
  return {.visits = mapped(machine.banks, [](const Bank& bank) {
            return Visit{bank.service, bank.transfer, bank.next};
          })};
}

std::vector<TransactionClass> read_classes(const Machine& machine, const std::vector<Fields>& banks,
                                           Formulas& formulas) {
  constexpr std::size_t most_classes = 32;
  std::vector<TransactionClass> classes;
  double total = 0;
  for (const Fields& fields :
       fields_of_each(&*machine.written_classes, "class", {"share", "service", "transfer", "next"},
                      most_classes)) {
    total += classes.emplace_back(read_class(machine, fields, banks, formulas)).share;
  }
  if (constexpr double rounding = 1e-6; std::abs(total - 1) > rounding) {
    throw Complaint(fmt::format("the shares of the classes sum to {:g}, not to 1", total));
  }
  for (TransactionClass& each : classes) {
    each.share /= total;
  }
  return classes;
}

}  // namespace crosspoint
