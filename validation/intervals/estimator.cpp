#include "validation/intervals/estimator.hpp"

#include <cmath>

#include "scenario/randomness.hpp"
#include "sim/ticks.hpp"
#include "validation/bottleneck.hpp"
#include "validation/checks/caveats.hpp"
#include "validation/checks/failed_links.hpp"
#include "validation/checks/laws.hpp"
#include "validation/intervals/percentiles.hpp"
#include "validation/intervals/rare_events.hpp"
#include "validation/scales/rare_outcomes.hpp"

namespace crosspoint {

Estimator::Estimator(const Scenario& scenario, const RareOutcomes& rare_outcomes,
                     const ObservedRun& run)
    : scenario_(&scenario),
      rare_outcomes_(&rare_outcomes),
      run_(&run),
      tick_(Ticks(scenario).duration),
      random_workload_(has_random_workload(scenario)) {}

Outcome Estimator::measured(Outcome::Status status, std::uint64_t warmup) const {
  Outcome result{.status = status,
                 .engine = run_->engine_name(),
                 .warmup = warmup,
                 .length = run_->now() - warmup,
                 .replications = run_->measure_between(warmup, run_->now()),
                 .tick = tick_,
                 .inner_queues_unbounded = scenario_->can_saturate_inside()};
  result.estimates = estimate_all(result.replications, scenario_->run.confidence);
  if (random_workload_) {
    allow_for_rare_events(*scenario_, result);
    result.widen_by(rare_outcomes_->unseen_weight(result));
  }
  return result;
}

Outcome Estimator::overloaded(std::uint64_t warmup) const {
  Outcome result = measured(Outcome::Status::saturated, warmup);
  result.drop_growing_measures();
  return result;
}

Outcome Estimator::drifting(std::uint64_t half) const {
  Outcome result = overloaded(half);
  const Estimates before = estimate_all(run_->measure_between(run_->mark_until(half / 2), half),
                                        scenario_->run.confidence);
  for (auto& [measure, found] : result.estimates) {
    if (const auto& earlier = before.at(measure); found && found->half_width && earlier) {
      *found->half_width += 2 * std::abs(found->value - earlier->value);
    }
  }
  return result;
}

void Estimator::complete(Outcome& outcome) const {
  const Window window = run_->window_from(outcome.warmup);
  if (auto warning = broken_conservation(*scenario_, window.end)) {
    outcome.warnings.push_back(std::move(*warning));
  }
  add_caveats(*scenario_, outcome);
  pool_percentiles(*scenario_, window, outcome);
  add_cut_off(*scenario_, outcome);
  add_bottleneck(*scenario_, outcome);
  outcome.profile = run_->profile_from(outcome.warmup);
  if (!outcome.find({Quantity::delay})) {
    outcome.profile.delays.clear();
  }
}

}  // namespace crosspoint
