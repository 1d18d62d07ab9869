#include "scenario/machine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <set>
#include <utility>

#include "scenario/reading/fields.hpp"
#include "support/lists.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

using Queueing = Bank::Queueing;

constexpr std::size_t most_banks = 64;
constexpr std::uint64_t most_customers = 65'536;

/// Evaluates numbers, and texts such as "40 - 2 * boards": numbers and parameters joined by +, -, *
/// and /, with the usual precedence.
class Formulas {
 public:
  explicit Formulas(const Parameters& parameters) : parameters_(&parameters) {}

  /// The number or the value of the formula; empty for a value that is neither a number nor a text.
  /// Throws Complaint for a text that is no formula.
  std::optional<double> evaluate(const Value& value) {
    if (value.text() == nullptr) {
      return value.number();
    }
    std::string_view rest = *value.text();
    double sum = 0;
    double term = operand(rest, *value.text());
    while (!rest.empty()) {
      const char operation = rest.front();
      rest.remove_prefix(1);
      const double next = operand(rest, *value.text());
      if (operation == '*' || operation == '/') {
        term = operation == '*' ? term * next : term / next;
      } else {
        sum += std::exchange(term, operation == '+' ? next : -next);
      }
    }
    return Value{sum + term}.number();
  }

  /// `value` with every text in it evaluated.
  Value substitute(const Value& value) {
    Value result = value;
    if (value.text() != nullptr) {
      result.data = evaluate(value).value_or(std::numeric_limits<double>::quiet_NaN());
    } else if (auto* list = std::get_if<Value::List>(&result.data)) {
      for (Value& item : *list) {
        item = substitute(item);
      }
    } else if (auto* table = std::get_if<Value::Table>(&result.data)) {
      for (Value::Entry& entry : *table) {
        entry.value = substitute(entry.value);
      }
    }
    return result;
  }

  /// The parameters that the formulas have named so far.
  const std::set<std::string>& used() const { return used_; }

 private:
  double operand(std::string_view& rest, const std::string& whole) {
    rest = trimmed(rest);
    const std::string name(trimmed(rest.substr(0, rest.find_first_of("+-*/"))));
    if (const auto found = parameters_->find(name); found != parameters_->end()) {
      used_.insert(name);
      rest = trimmed(rest.substr(name.size()));
      return found->second;
    }
    double number = 0;
    const auto parsed = std::from_chars(rest.data(), rest.data() + rest.size(), number);
    rest = trimmed(rest.substr(static_cast<std::size_t>(parsed.ptr - rest.data())));
    if (parsed.ec != std::errc{} || (!rest.empty() && rest.find_first_of("+-*/") != 0)) {
      throw Complaint(
          fmt::format("{:?} in {:?} is neither a number nor in [machine.parameters]", name, whole));
    }
    return number;
  }

  const Parameters* parameters_;
  std::set<std::string> used_;
};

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

}  // namespace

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
    const auto all =
        fields_of_each(&*machine.written_banks, "bank",
                       {"count", "service", "queue", "follows", "crossbar", "next"}, most_banks);
    machine.counted_bank = machine.transaction.empty() ? 0 : bank_named(all, machine.transaction);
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
    check_graph(machine, all);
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
