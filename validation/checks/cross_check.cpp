#include "validation/checks/cross_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace crosspoint {
namespace {

using enum Quantity;
using Status = Outcome::Status;

/// How far the truth can be from an estimate, beyond doubt. Without an interval, any distance.
double reach(const Estimate& found, const RunControl& run) {
  if (!found.half_width) {
    return HUGE_VAL;
  }
  constexpr double solver_tolerance = 1e-6;
  const double widening = student_factor(run.replications, std::max(beyond_doubt, run.confidence)) /
                          student_factor(run.replications, run.confidence);
  return *found.half_width * widening + solver_tolerance * found.value;
}

/// The throughput bound is for the mix of requests that is offered. Losses, a growing backlog and
/// stalls can each favour the requests that avoid the busiest link.
bool completes_offered_mix(const Scenario& scenario, const Outcome& outcome) {
  if (!scenario.can_lose() && !scenario.processors.stalls() &&
      outcome.status != Status::saturated) {
    return true;
  }
  return scenario.has_shape() && scenario.traffic.pattern == "uniform" &&
         scenario.processors.load.size() <= 1 && scenario.memories.service.size() == 1 &&
         !scenario.traffic.has_messages();
}

/// The simulated quantity that a bound limits here, if any.
std::optional<Quantity> bounded_by(Quantity bound, const Scenario& scenario,
                                   const Outcome& outcome) {
  if (bound == throughput_bound && completes_offered_mix(scenario, outcome)) {
    return throughput;
  }
  if (bound == transactions_bound) {
    return transactions;
  }
  return bound == build_up_time_bound ? std::optional(build_up_time) : std::nullopt;
}

/// What the prediction says that the outcome rules out, if anything.
std::optional<std::string> disagreement(const Scenario& scenario, const Outcome& outcome,
                                        const Prediction& prediction) {
  const bool saturated = outcome.status == Status::saturated;
  if (prediction.status == Prediction::Status::saturated && !saturated) {
    return "it is saturated";
  }
  if (saturated && prediction.values.contains({delay})) {
    return "it is not saturated";
  }
  for (const auto& [measure, value] : prediction.values) {
    const Quantity quantity = measure.quantity;
    const bool is_main = quantity == throughput || quantity == delay || quantity == transactions;
    const auto found = is_main ? outcome.find({quantity}) : std::nullopt;
    if ((found && std::abs(found->value - value) > reach(*found, scenario.run)) ||
        breaks_bound(scenario, outcome, measure, value)) {
      return fmt::format("its {} is {:.6g}", measure.name(), value);
    }
  }
  return std::nullopt;
}

}  // namespace

bool breaks_bound(const Scenario& scenario, const Outcome& outcome, const Measure& measure,
                  double bound) {
  const auto quantity = bounded_by(measure.quantity, scenario, outcome);
  const auto found = quantity ? outcome.find({*quantity}) : std::nullopt;
  return found && !cast_doubt(outcome.warnings) &&
         found->value - bound > reach(*found, scenario.run);
}

std::optional<std::string> cross_check(const Scenario& scenario, const Outcome& outcome,
                                       const Model& model, const Prediction& prediction) {
  if (cast_doubt(outcome.warnings) || outcome.status == Status::imprecise ||
      scenario.run.measures_start() || model.fit(scenario).degree != Fit::Degree::exact) {
    return std::nullopt;
  }
  const auto found = disagreement(scenario, outcome, prediction);
  return found ? std::optional(fmt::format("{}{}, which is exact here: {}", disagreement_mark,
                                           model.name, *found))
               : std::nullopt;
}

}  // namespace crosspoint
