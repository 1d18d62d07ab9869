#include "validation/stopping/budget.hpp"

#include <algorithm>
#include <bit>

#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

/// About the same work for every size of network.
std::uint64_t standard_budget(const Scenario& scenario) {
  const Census census = scenario.census();
  const std::uint64_t cycles = (std::uint64_t{1} << 29U) / std::max(census.sources, census.links());
  const auto clocked = std::clamp<std::uint64_t>(std::bit_floor(cycles), 1U << 15U, 1U << 24U);
  if (scenario.machine.present()) {
    return std::max<std::uint64_t>(std::bit_floor((1U << 23U) / scenario.machine.population),
                                   1U << 13U);
  }
  // A tick holds a request of every processor, and no vector engine helps.
  return scenario.network.clocked() ? clocked : std::max<std::uint64_t>(clocked / 16, 1U << 13U);
}

}  // namespace

std::uint64_t first_look(const Scenario& scenario) {
  return std::max<std::uint64_t>(1024, scenario.observe.timeline.value_or(0));
}

/// Under uniform traffic the requeued requests are like the new ones, and the creep is slight.
std::uint64_t shortest_drifting_run(const Scenario& scenario) {
  const std::uint64_t skewed = std::min<std::uint64_t>(standard_budget(scenario) / 32, 1U << 15U);
  return scenario.traffic.pattern == "uniform" ? skewed / 8 : skewed;
}

std::uint64_t budget_of(const Scenario& scenario) {
  const Ticks ticks(scenario);
  return ticks.budget.value_or(ticks.warmup.value_or(0) +
                               std::max(first_look(scenario), standard_budget(scenario)));
}

}  // namespace crosspoint
