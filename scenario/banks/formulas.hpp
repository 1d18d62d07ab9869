// The formulas that can stand for any number of a machine.
#pragma once

#include <set>

#include "scenario/keys/domains.hpp"
#include "scenario/machine.hpp"

namespace crosspoint {

/// Evaluates numbers, and texts such as "40 - 2 * boards": numbers and parameters joined by +, -, *
/// and /, with the usual precedence.
class Formulas {
 public:
  explicit Formulas(const Parameters& parameters) : parameters_(&parameters) {}

  /// The number or the value of the formula; empty for a value that is neither a number nor a text.
  /// Throws Complaint for a text that is no formula.
  std::optional<double> evaluate(const Value& value);
  /// `value` with every text in it evaluated.
  Value substitute(const Value& value);

  /// The parameters that the formulas have named so far.
  const std::set<std::string>& used() const { return used_; }

 private:
  double operand(std::string_view& rest, const std::string& whole);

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
Domain<bool> computed_flags(Formulas& formulas);

}  // namespace crosspoint
