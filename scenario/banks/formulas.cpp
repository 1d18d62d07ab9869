#include "scenario/banks/formulas.hpp"

#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <utility>

#include "scenario/reading/fields.hpp"
#include "support/text_file.hpp"

namespace crosspoint {

std::optional<double> Formulas::evaluate(const Value& value) {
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

Value Formulas::substitute(const Value& value) {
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

double Formulas::operand(std::string_view& rest, const std::string& whole) {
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

Domain<bool> computed_flags(Formulas& formulas) {
  const Domain<std::uint64_t> bit = computed(whole_numbers(0, 1), formulas);
  return {"true, false, or a formula that comes to 1 or 0",
          [bit](const Value& value) {
            const auto number = flags().read(value) ? std::nullopt : bit.read(value);
            return number ? std::optional(*number == 1) : flags().read(value);
          },
          flags().write};
}

}  // namespace crosspoint
