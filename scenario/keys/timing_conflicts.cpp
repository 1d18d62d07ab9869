// What one timing takes and the other does not.
#include <fmt/format.h>

#include <algorithm>

#include "scenario/keys/consistency.hpp"
#include "scenario/keys/domains.hpp"
#include "scenario/keys/key_table.hpp"

namespace crosspoint {
namespace {

using Found = std::optional<Conflict>;
using key_table::longest_time;

bool given(const Scenario& scenario, const char* key) {
  return find_key(key)->departs(scenario);
}

Found in_times_of_states(const Programs& programs) {
  const auto is_whole = [](const Time& time) { return time.is_whole(1, longest_time); };
  for (const Program& program : programs.all) {
    const auto fault = [&](const std::string& text) {
      return Found{{"processors.program",
                    fmt::format("program {}: in a clocked system, {}", program.name, text), true}};
    };
    for (const ProgramState& state : program.states) {
      if (state.is_timed() &&
          !(is_whole(state.time) && std::ranges::all_of(state.times_by_module, is_whole))) {
        return fault(
            fmt::format("the time of state {} takes {}", state.name, whole_times(1, longest_time)));
      }
      if (!Time::of(state.lead).is_whole(0, longest_time)) {
        return fault(fmt::format("the {} of state {} takes a whole number from 0 to {}",
                                 state.holds_module ? "lookahead" : "prefetch", state.name,
                                 longest_time));
      }
    }
  }
  return std::nullopt;
}

Found in_whole_times(const Scenario& scenario) {
  constexpr double longest = longest_time;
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
        check("processors.switch_time", {scenario.processors.switch_time}, 0, longest),
        check("traffic.packets", {scenario.traffic.packets}, 1, 1024)}) {
    if (found) {
      return found;
    }
  }
  if (Found found = in_times_of_states(scenario.processors.programs)) {
    return found;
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
  for (const auto& [name, time] :
       {std::pair{"memories.latency", scenario.memories.latency},
        {"processors.switch_time", processors.switching()},
        {"processors.return_service", processors.return_service.value_or(Time::of(0)).mean()}}) {
    if (service > 0 && time > 1e9 * service) {
      return {{name, "is more than 10^9 times the service"}};
    }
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
  if (!network.packets() && network.on_platform()) {
    return {{"network.switching", "is not defined for a platform, which carries flows"}};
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
