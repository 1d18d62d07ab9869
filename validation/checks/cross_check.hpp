// An exact model or a bound is no approximation. Where it and the simulation disagree beyond
// doubt, one of them is wrong, and the user must hear of it.
#pragma once

#include "models/model.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// The warnings of cross_check() begin with this.
inline constexpr std::string_view disagreement_mark = "the simulation contradicts ";

/// Whether `measure` is an upper bound that applies to the outcome, and `bound` lies below it.
bool breaks_bound(const Scenario& scenario, const Outcome& outcome, const Measure& measure,
                  double bound);

/// A warning, if the model is exact for the scenario and the outcome contradicts its prediction.
std::optional<std::string> cross_check(const Scenario& scenario, const Outcome& outcome,
                                       const Model& model, const Prediction& prediction);

}  // namespace crosspoint
