// Weaknesses that the models of buffered networks share. Each model gives its own errors.
#pragma once

#include "models/bounds/busiest_link.hpp"
#include "models/model.hpp"

namespace crosspoint {

/// Whether the busiest link of a buffered network is loaded enough for refusals to be common.
inline bool is_congested(const Scenario& scenario) {
  return highest_utilization(scenario) > (scenario.network.slots() > 2 ? 0.5 : 0.35);
}

inline Weakness redraws_when_congested(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return scenario.network.routing == Routing::tag && is_congested(scenario);
  };
  return {"lets refused packets choose again", "near congestion", holds, worst};
}

inline Weakness takes_retries_as_independent(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return scenario.network.switch_kind == "turn-back" && scenario.processors.queued() &&
           is_congested(scenario);
  };
  return {"takes retries as independent", "near congestion", holds, worst};
}

}  // namespace crosspoint
