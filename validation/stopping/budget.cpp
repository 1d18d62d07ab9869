#include "validation/stopping/budget.hpp"

#include <algorithm>
#include <bit>

#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

/// Allows about the same work to every size of network.
std::uint64_t network_budget(const Scenario& scenario) {
  constexpr std::uint64_t link_cycles = 1U << 29U;
  const Census census = scenario.census();
  const std::uint64_t cycles = link_cycles / std::max(census.sources, census.links());
  const auto clocked = std::clamp<std::uint64_t>(std::bit_floor(cycles), 1U << 15U, 1U << 24U);
  // An asynchronous tick costs more: it holds a request of every processor, and is never
  // vectorised.
  return scenario.network.clocked() ? clocked : std::max<std::uint64_t>(clocked / 16, 1U << 13U);
}

std::uint64_t machine_budget(const Machine& machine) {
  constexpr std::uint64_t transactions = 1U << 23U;
  constexpr std::uint64_t least_ticks = 1U << 13U;
  return std::max(std::bit_floor(transactions / machine.population), least_ticks);
}

}  // namespace

std::uint64_t first_look(const Scenario& scenario) {
  return std::max<std::uint64_t>(1024, scenario.observe.timeline.value_or(0));
}

/// Under uniform traffic the requeued requests are like the new ones, and the creep is slight.
std::uint64_t shortest_drifting_run(const Scenario& scenario) {
  const std::uint64_t skewed = std::min<std::uint64_t>(network_budget(scenario) / 32, 1U << 15U);
  return scenario.traffic.pattern == "uniform" ? skewed / 8 : skewed;
}

std::uint64_t budget_of(const Scenario& scenario) {
  const Ticks ticks(scenario);
  const std::uint64_t standard =
      scenario.is_machine() ? machine_budget(scenario.machine) : network_budget(scenario);
  return ticks.budget.value_or(ticks.warmup.value_or(0) + std::max(first_look(scenario), standard));
}

}  // namespace crosspoint
