#include "scenario/machine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/reading/fields.hpp"
#include "scenario/reading/formula.hpp"

namespace crosspoint {
namespace {

using Queueing = Bank::Queueing;

constexpr std::size_t most_banks = 64;
constexpr std::uint64_t most_customers = 65'536;

/// Extends `domain` to formulas that come to one of its values.
template <class T>
Domain<T> computed(const Domain<T>& domain, Formulas& formulas) {
  return {
      domain.allowed + ", or a formula that comes to that",
      [domain, &formulas](const Value& value) { return domain.read(formulas.substitute(value)); },
      domain.write};
}

/// A formula switches something on with 1 and off with 0.
Domain<bool> computed_flags(Formulas& formulas) {
  const Domain<std::uint64_t> bit = computed(whole_numbers(0, 1), formulas);
  return {"true, false, or a formula that comes to 1 or 0",
          [bit](const Value& value) {
            const auto number = flags().read(value) ? std::nullopt : bit.read(value);
            return number ? std::optional(*number == 1) : flags().read(value);
          },
          flags().write};
}

std::size_t bank_named(const std::vector<Fields>& all, const std::string& name) {
  return static_cast<std::size_t>(std::ranges::find(all, name, &Fields::name) - all.begin());
}

Bank read_bank(const std::vector<Fields>& all, std::size_t index, Formulas& formulas) {
  const Fields& fields = all[index];
  const auto count = fields.read("count", computed(whole_numbers(1, most_customers), formulas));
  const auto service = fields.read("service", computed(positive_times(), formulas));
  if (!count || !service) {
    throw fields.complaint("it needs a count and a service");
  }
  const auto queueing = one_of<Queueing>(
      {{"own", Queueing::own}, {"agents", Queueing::agents}, {"shared", Queueing::shared}});
  Bank bank{.name = fields.name(),
            .count = *count,
            .service = *service,
            .queueing = fields.read("queue", queueing).value_or(Queueing::own),
            .crossbar = fields.read("crossbar", computed_flags(formulas)).value_or(false)};
  if (const Value* follows = fields.find("follows")) {
    bank.follows = bank_named(all, to_label(*follows));
  }
  if (fields.find("next") != nullptr) {
    bank.next =
        read_branches(fields, all, [&](const Value& share) { return formulas.evaluate(share); });
  } else {
    bank.next.resize(all.size());
    bank.next[(index + 1) % all.size()] = 1;
  }
  return bank;
}

void check_bank(const Machine& machine, std::size_t index, const Fields& fields) {
  const Bank& bank = machine.banks[index];
  if (bank.queueing == Queueing::agents && machine.population % bank.count != 0) {
    throw fields.complaint(
        fmt::format("its {} components cannot share the {} customers equally as agents", bank.count,
                    machine.population));
  }
  if (bank.follows && (bank.queueing != Queueing::own || *bank.follows >= index ||
                       machine.banks[*bank.follows].queueing == Queueing::shared ||
                       machine.banks[*bank.follows].count % bank.count != 0)) {
    throw fields.complaint(
        "follows needs queue = \"own\", and an earlier bank without a shared queue whose count is "
        "a multiple of this one's");
  }
  for (std::size_t other = 0; other < machine.banks.size(); ++other) {
    if (bank.crossbar && bank.next[other] > 0 &&
        machine.banks[other].queueing == Queueing::shared) {
      throw fields.complaint(
          fmt::format("a crossbar needs an output per component, and {} has one shared queue",
                      machine.banks[other].name));
    }
  }
}

/// A branch may have the probability 0 at some points, which leaves a bank unused but is no fault.
void check_graph(const Machine& machine, const std::vector<Fields>& all) {
  std::vector<std::vector<double>> branches;
  std::ranges::transform(machine.banks, std::back_inserter(branches), &Bank::next);
  const auto visited = reachable(branches, 0, false);
  const auto returns = reachable(branches, 0, true);
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (!returns[index]) {
      throw all[index].complaint("it is a dead end, with no way back to " + all[0].name());
    }
  }
  if (!visited[machine.counted_bank]) {
    throw all[machine.counted_bank].complaint(
        "no customer comes here, so there are no transactions");
  }
}

}  // namespace

std::optional<MachineFault> build_machine(Machine& machine) {
  Formulas formulas(machine.parameters);
  std::string key = "machine.population";
  try {
    const auto customers = computed(whole_numbers(1, most_customers), formulas);
    machine.population = customers.read(machine.written_population).value_or(0);
    if (machine.population == 0) {
      throw Complaint("it takes " + customers.allowed);
    }
    key = "machine.bank";
    const auto all =
        fields_of_each(&*machine.written_banks, "bank",
                       {"count", "service", "queue", "follows", "crossbar", "next"}, most_banks);
    machine.counted_bank = machine.transaction.empty() ? 0 : bank_named(all, machine.transaction);
    if (machine.counted_bank == all.size()) {
      return {{"machine.transaction", "it names no bank"}};
    }
    machine.banks.clear();
    for (std::size_t index = 0; index < all.size(); ++index) {
      machine.banks.push_back(read_bank(all, index, formulas));
    }
    for (std::size_t index = 0; index < all.size(); ++index) {
      check_bank(machine, index, all[index]);
    }
    check_graph(machine, all);
  } catch (const Complaint& complaint) {
    return {{key, complaint.what()}};
  }
  for (const auto& [name, value] : machine.parameters) {
    if (!formulas.used().contains(name)) {
      return {{"machine.parameters." + name, "no formula uses it"}};
    }
  }
  return std::nullopt;
}

}  // namespace crosspoint
