#pragma once

#include <set>

#include "scenario/machine.hpp"

namespace crosspoint {

/// Evaluates numbers, and texts such as "40 - 2 * boards": numbers and parameters joined by +, -, *
/// and /, with the usual precedence.
class Formulas {
 public:
  explicit Formulas(const Parameters& parameters) : parameters_(&parameters) {}

  /// Empty for a value of another kind. Throws Complaint for a text that is no formula.
  std::optional<double> evaluate(const Value& value);

  /// `value` with every text in it evaluated.
  Value substitute(const Value& value);

  const std::set<std::string>& used() const { return used_; }

 private:
  double operand(std::string_view& rest, const std::string& whole);

  const Parameters* parameters_;
  std::set<std::string> used_;
};

}  // namespace crosspoint
