#pragma once

#include <optional>
#include <string>

#include "models/prediction.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

enum class Verdict { within, outside, undecided };

std::string to_string(Verdict verdict);

/// A prediction set against a simulation.
struct Comparison {
  std::optional<double> error;  ///< Relative: 0.02 is 2% high. Absent against a simulated 0.
  std::optional<double> half_width;
  Verdict verdict = Verdict::undecided;
};

/// An equivalence test: `within` or `outside` only when the error's whole interval is.
Comparison compare(double predicted, const Estimate& simulated, double tolerance);

/// compare() for one measure of a point. Where only one side saturates, one delay is finite and the
/// other is not, which is `outside`. A simulation in doubt decides nothing. Empty where there is
/// nothing to compare.
std::optional<Comparison> judge(const Prediction& prediction, const Outcome& outcome,
                                const Measure& measure, double tolerance);

}  // namespace crosspoint
