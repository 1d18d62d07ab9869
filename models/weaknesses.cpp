#include "models/weaknesses.hpp"

#include <algorithm>

#include "models/bounds/busiest_link.hpp"

namespace crosspoint {

bool is_congested(const Scenario& scenario) {
  return highest_utilization(scenario) > (scenario.network.slots() > 2 ? 0.5 : 0.35);
}

Weakness redraws_when_congested(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return scenario.network.routing == Routing::tag && is_congested(scenario);
  };
  return {"lets refused packets choose again", "near congestion", holds, worst};
}

Weakness takes_retries_as_independent(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return scenario.network.switch_kind == "turn-back" && scenario.processors.queued() &&
           is_congested(scenario);
  };
  return {"takes retries as independent", "near congestion", holds, worst};
}

Weakness drops_losers_that_repeat(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return !scenario.network.packets() && scenario.processors.retains();
  };
  return {"drops the losers", "where they repeat", holds, worst};
}

Weakness redraws_repeated_requests(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return scenario.load_driven() && highest_utilization(scenario) > 0.7;
  };
  return {"lets repeated requests choose again", "at high loads", holds, worst};
}

Weakness takes_services_as_exponential(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return std::ranges::any_of(scenario.memories.service, [](const Time& time) {
      return time.kind != Time::Kind::exponential;
    });
  };
  return {"takes services as exponential", "for constant ones", holds, worst};
}

}  // namespace crosspoint
