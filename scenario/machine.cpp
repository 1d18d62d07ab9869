#include "scenario/machine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/banks/classes.hpp"
#include "scenario/banks/formulas.hpp"
#include "scenario/banks/networks.hpp"
#include "scenario/reading/fields.hpp"
#include "support/digraph.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Queueing = Bank::Queueing;

constexpr std::size_t most_banks = 64;
constexpr std::uint64_t most_customers = 65'536;

/// A short list is gone through again, so that it suits a count that is a formula.
std::vector<double> read_speeds(const Fields& fields, std::size_t count, Formulas& formulas) {
  const auto list = list_of(numbers_between(1e-6, 1e6), most_customers,
                            "a list of numbers between 0.000001 and 1000000");
  auto speeds = fields.read("speeds", computed(list, formulas)).value_or(std::vector{1.0});
  const std::size_t given = speeds.size();
  if (count % given != 0) {
    throw fields.complaint(
        fmt::format("speeds has {} values, which does not divide its {} components", given, count));
  }
  while (speeds.size() < count) {
    speeds.push_back(speeds[speeds.size() - given]);
  }
  return speeds;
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
            .transfer = fields.read("transfer", computed(positive_times(), formulas)),
            .speeds = read_speeds(fields, *count, formulas)};
  bank.shares_time =
      fields.read("discipline", one_of<bool>({{"first-come", false}, {"processor-sharing", true}}))
          .value_or(false);
  if (const Value* follows = fields.find("follows")) {
    bank.follows = place_of(all, to_label(*follows));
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
  if (bank.queueing == Queueing::shared && fields.find("speeds") != nullptr) {
    throw fields.complaint("speeds needs components that can be told apart, not a shared queue");
  }
}

/// A branch may have the probability 0 at some points, which leaves a bank unused but is no fault.
void check_graph(const Machine& machine, const std::vector<Fields>& all) {
  const auto branches = mapped(machine.banks, &Bank::next);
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

/// A customer that has never been at the bank which another follows has no component there.
void check_followers(const Machine& machine, const std::vector<Fields>& all) {
  std::vector<bool> visited(all.size());
  for (const TransactionClass& each : machine.classes) {
    const auto own = reachable(mapped(each.visits, &Visit::next), machine.counted_bank, false);
    for (std::size_t index = 0; index < all.size(); ++index) {
      visited[index] = visited[index] || (own[index] && each.share > 0);
    }
  }
  for (std::size_t index = 0; const Bank& bank : machine.banks) {
    if (bank.follows && visited[index] && !visited[*bank.follows]) {
      throw all[index].complaint(
          fmt::format("it follows {}, to which no transaction comes", all[*bank.follows].name()));
    }
    ++index;
  }
}

}  // namespace

bool Bank::has_unlike_speeds() const {
  return std::ranges::adjacent_find(speeds, std::not_equal_to{}) != speeds.end();
}

double Bank::mean_speed() const {
  return sum_of(speeds) / static_cast<double>(count);
}

std::optional<Conflict> build_machine(Machine& machine) {
  Formulas formulas(machine.parameters);
  std::string key = "machine.population";
  try {
    const auto customers = computed(whole_numbers(1, most_customers), formulas);
    machine.population = customers.read(machine.written_population).value_or(0);
    if (machine.population == 0) {
      throw Complaint("it takes " + customers.allowed);
    }
    key = "machine.bank";
    const auto all = fields_of_each(&*machine.written_banks, "bank",
                                    {"count", "service", "queue", "discipline", "speeds", "follows",
                                     "crossbar", "delta", "network", "transfer", "next"},
                                    most_banks);
    machine.counted_bank = machine.transaction.empty() ? 0 : place_of(all, machine.transaction);
    if (machine.counted_bank == all.size()) {
      return {{"machine.transaction", "it names no bank", true}};
    }
    machine.banks.clear();
    for (std::size_t index = 0; index < all.size(); ++index) {
      machine.banks.push_back(read_bank(all, index, formulas));
    }
    for (std::size_t index = 0; index < all.size(); ++index) {
      check_bank(machine, index, all[index]);
    }
    if (machine.written_classes) {
      key = "machine.class";
      machine.classes = read_classes(machine, all, formulas);
      key = "machine.bank";
    } else {
      check_graph(machine, all);
      machine.classes = {class_of_banks(machine)};
    }
    check_followers(machine, all);
    read_networks(machine, all, formulas);
  } catch (const Complaint& complaint) {
    return {{key, complaint.what(), true}};
  }
  for (const auto& [name, value] : machine.parameters) {
    if (!formulas.used().contains(name)) {
      return {{"machine.parameters." + name, "no formula uses it", true}};
    }
  }
  return std::nullopt;
}

}  // namespace crosspoint
