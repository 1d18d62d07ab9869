// What one timing takes and the other does not.
#include <fmt/format.h>

#include <algorithm>

#include "scenario/keys/consistency.hpp"
#include "scenario/keys/domains.hpp"
#include "scenario/keys/keys.hpp"

namespace crosspoint {
namespace {

using Found = std::optional<Conflict>;

bool given(const Scenario& scenario, const char* key) {
  return find_key(key)->departs(scenario);
}

Found in_whole_times(const Scenario& scenario) {
  constexpr double longest = 1e6;
  const auto check = [&](const char* key, const std::vector<Time>& times, double least,
                         double most) {
    const bool fits =
        std::ranges::all_of(times, [&](const Time& time) { return time.is_whole(least, most); });
    return fits || !given(scenario, key)
               ? std::nullopt
               : Found{{key, "is not allowed in a clocked system; it takes " +
                                 whole_times(least, most)}};
  };
  for (const Found& found :
       {check("memories.service", scenario.memories.service, 1, longest),
        check("processors.think", {scenario.processors.think.value_or(Time::of(0))}, 0, longest),
        check("traffic.packets", {scenario.traffic.packets}, 1, 1024)}) {
    if (found) {
      return found;
    }
  }
  for (const Program& program : scenario.processors.programs.all) {
    for (const ProgramState& state : program.states) {
      if (state.kind != ProgramState::Kind::final && !state.time.is_whole(1, longest)) {
        return {{"processors.program",
                 fmt::format("program {}: in a clocked system, the time of state {} takes {}",
                             program.name, state.name, whole_times(1, longest)),
                 true}};
      }
    }
  }
  if (!Time::of(scenario.memories.latency).is_whole(0, longest)) {
    return {{"memories.latency",
             "is not allowed in a clocked system; it takes a whole number from 0 to 1000000"}};
  }
  const Time transfer = scenario.network.transfer_time();
  if (given(scenario, "network.transfer") &&
      (transfer.kind != Time::Kind::constant || !transfer.is_whole(1, 1000))) {
    return {{"network.transfer",
             "is not allowed in a clocked system; it takes a whole number from 1 to 1000"}};
  }
  return std::nullopt;
}

Found when_clocked(const Scenario& scenario) {
  if (scenario.is_machine() || scenario.network.on_platform()) {
    return {{"network.timing", "does not fit a platform or a machine, which are asynchronous"}};
  }
  if (scenario.load_driven() && std::ranges::max(scenario.processors.load) > 1) {
    return {{"processors.load",
             "is not allowed; a clocked system takes a number from 0 to 1, or a list with one per "
             "processor"}};
  }
  // Warm-up and length together must stay within the engines' 32-bit clock.
  const RunControl& run = scenario.run;
  for (const auto& [key, cycles, least] :
       {std::tuple{"run.warmup", run.warmup, 0.0}, std::tuple{"run.length", run.length, 1.0},
        std::tuple{"run.budget", run.budget, 1024.0}}) {
    if (cycles && !Time::of(*cycles).is_whole(least, 1e9)) {
      return {{key, fmt::format("is not allowed in a clocked system; it takes a whole number from "
                                "{} to 1000000000, or automatic",
                                least)}};
    }
  }
  return in_whole_times(scenario);
}

/// The clock is a double, which must still tell the ends of a service apart late in a run; and a
/// retry must not spin.
Found in_time_scales(const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  double pause = processors.think ? processors.think->mean() : 0;
  double service = scenario.programmed()
                       ? 0
                       : std::ranges::max(scenario.memories.service, {}, &Time::mean).mean();
  for (const Program& program : processors.programs.all) {
    for (const ProgramState& state : program.states) {
      double& longest = state.kind == ProgramState::Kind::reference ? service : pause;
      longest = std::max(longest, state.time.mean());
    }
  }
  std::string key = scenario.programmed() ? "processors.program" : "processors.think";
  if (scenario.load_driven() && std::ranges::max(processors.load) > 0) {
    key = "processors.load";
    pause = 1 / std::ranges::max(processors.load);
  }
  if (service > 0 && scenario.memories.latency > 1e9 * service) {
    return {{"memories.latency", "is more than 10^9 times the service"}};
  }
  if (service > 0 && pause > 1e9 * service) {
    return {{key, "puts more than 10^9 times their service between two requests"}};
  }
  if (given(scenario, "memories.retry") && service > 1e4 * scenario.memories.retry->mean()) {
    return {{"memories.retry", "is too short; it takes at least 1/10,000 of the longest service"}};
  }
  return std::nullopt;
}

Found when_asynchronous(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (scenario.traffic.replayed()) {
    return {{"traffic.pattern", "counts in cycles, so it needs a clocked system"}};
  }
  if (!network.packets() && !network.is_crossbar() && !network.on_buses()) {
    return {{"network.switching",
             "is not defined for an asynchronous multistage network; use packets, a crossbar or "
             "buses"}};
  }
  if (given(scenario, "memories.queue") && scenario.processors.stalls() &&
      !scenario.memories.retry) {
    return {{"memories.queue",
             "would lose requests that stalled processors wait for; give memories.retry"}};
  }
  constexpr std::size_t most_routes = 65'536;
  if (network.on_platform() && scenario.processors.count * scenario.module_count() > most_routes) {
    return {{"processors.count",
             fmt::format("is too many; a platform takes up to {} pairs of processor and module",
                         most_routes)}};
  }
  return scenario.is_machine() ? std::nullopt : in_time_scales(scenario);
}

}  // namespace

std::optional<Conflict> find_timing_conflict(const Scenario& scenario) {
  return scenario.network.clocked() ? when_clocked(scenario) : when_asynchronous(scenario);
}

}  // namespace crosspoint
