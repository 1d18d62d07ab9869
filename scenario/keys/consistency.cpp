#include "scenario/keys/consistency.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "scenario/keys/keys.hpp"
#include "scenario/traffic/patterns.hpp"

namespace crosspoint {
namespace {

using Found = std::optional<Conflict>;

/// Only first-in, first-out queues that move once per cycle can do more than let a packet wait.
Found in_switch_kind(const Scenario& scenario) {
  const Network& network = scenario.network;
  const bool only_blocks = network.switch_kind->refusal == Refusal::stays && !network.combines();
  if (network.cut_through() && !only_blocks && network.has_parallel_queues()) {
    return {{"network.switch",
             fmt::format("needs first-in, first-out queues, so it does not go with {} buffering; "
                         "that takes a blocking switch",
                         network.buffering->name)}};
  }
  if (network.sped_up() && !only_blocks) {
    return {{"network.speedup", "needs a blocking switch or a virtual-channel router"}};
  }
  if (network.combines() && !scenario.has_shape()) {
    return {{"network.switch",
             "needs a crossbar or a multistage network with one path between each pair, so that a "
             "reply passes the switch in which it must split"}};
  }
  if (find_key("network.routing")->departs(scenario) &&
      (network.has_parallel_queues() || network.combines() || network.sped_up())) {
    return {{"network.routing",
             "ignores addresses, so it does not go with queues for each output, virtual channels, "
             "combining or a speed-up"}};
  }
  return std::nullopt;
}

Found in_switches(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (find_key("network.credit_delay")->departs(scenario) &&
      network.slot_admission() == Admission::same_cycle) {
    return {
        {"network.credit_delay", "contradicts same-cycle admission, which refills a slot at once"}};
  }
  if (find_key("network.switch")->departs(scenario) && network.slots() == unbounded &&
      network.levels.all.empty() && !network.links.list.value && !network.input_buffered() &&
      !network.combines() && !find_key("memories.queue")->departs(scenario)) {
    return {{"network.switch", "would never act, since unbounded output queues refuse nothing"}};
  }
  if (!find_key("network.routing")->departs(scenario)) {
    return std::nullopt;
  }
  if (!scenario.has_shape() || !scenario.shape().all_switches_are({2, 2})) {
    return {{"network.routing",
             "is defined for multistage networks of 2x2 switches with one path only"}};
  }
  if (!scenario.load_driven()) {
    return {{"network.routing", "needs processors.load, from which it takes the offered flows"}};
  }
  if (scenario.traffic.has_messages() || scenario.observe.path) {
    return {{"network.routing",
             "ignores addresses, so it has no observe.path and would scatter the packets of a "
             "request"}};
  }
  return std::nullopt;
}

Found in_load(const Scenario& scenario) {
  if (!scenario.load_driven()) {
    return std::nullopt;
  }
  const double highest = std::ranges::max(scenario.processors.load);
  if (highest == 0) {
    return {{"processors.load",
             "leaves nothing to measure; some processor needs a load above 0, up to 1"}};
  }
  if (const double on = scenario.on_share(); scenario.bursty() && highest > on * (1 + 1e-12)) {
    return {{"processors.load", fmt::format("is more than a source can issue that is on for {:.4g} "
                                            "of the time (traffic.burst and traffic.idle)",
                                            on)}};
  }
  return std::nullopt;
}

Found in_program(const Scenario& scenario, const Program& program, bool is_run) {
  const auto fault = [&](const std::string& text) {
    return Found{{"processors.program", fmt::format("program {}: {}", program.name, text), true}};
  };
  for (const ProgramState& state : program.states) {
    const bool listed = state.module && state.module->kind == Time::Kind::listed;
    const auto modules = static_cast<double>(scenario.module_count());
    if (state.module && (listed ? state.module->values.back() + 1 != modules
                                : state.module->values.back() >= modules)) {
      return fault(fmt::format("state {} does not fit the modules, which are 0 to {}", state.name,
                               modules - 1));
    }
    if (const std::size_t times = state.times_by_module.size();
        times > 0 && times != scenario.module_count()) {
      return fault(fmt::format("state {} has {} times, but a list takes {}, one per module",
                               state.name, times, modules));
    }
  }
  return is_run ? std::nullopt : fault("no processor is left to run it");
}

Found in_programs(const Scenario& scenario) {
  if (!find_key("processors.program")->departs(scenario)) {
    return std::nullopt;
  }
  const auto fault = [](const std::string& text) {
    return Found{{"processors.program", text, true}};
  };
  const Programs& programs = scenario.processors.programs;
  bool references = false;
  for (const Program& program : programs.all) {
    references = references || std::ranges::count(program.states, ProgramState::Kind::reference,
                                                  &ProgramState::kind) > 0;
    if (!program.processors.empty() &&
        std::ranges::max(program.processors) >= scenario.processors.count) {
      return fault(fmt::format("program {}: the processors are 0 to {}", program.name,
                               scenario.processors.count - 1));
    }
  }
  if (const auto& weights = scenario.processors.weights;
      weights && std::ranges::max(*weights) == 0) {
    return {{"processors.weights", "needs a weight above 0"}};
  }
  const auto assignment = programs.assignment(scenario.processors.count);
  if (const auto idle = std::ranges::find(assignment, programs.all.size());
      idle != assignment.end()) {
    return fault(fmt::format("processor {} has no program", idle - assignment.begin()));
  }
  for (std::size_t index = 0; index < programs.all.size(); ++index) {
    if (auto conflict =
            in_program(scenario, programs.all[index], std::ranges::count(assignment, index) > 0)) {
      return conflict;
    }
  }
  return references ? std::nullopt
                    : fault("no state references a module, so there is nothing to measure");
}

Found in_traffic(const Scenario& scenario) {
  if (const auto& [needs, met_by] = pattern_of(scenario).needs;
      met_by != nullptr && !met_by(scenario.processors.count, scenario.module_count())) {
    return {
        {"traffic.pattern", fmt::format("needs {}; there are {} processors and {} modules", needs,
                                        scenario.processors.count, scenario.module_count())}};
  }
  if (const auto obstacle = pattern_of(scenario).obstacle) {
    if (auto complaint = obstacle(scenario)) {
      return {{"traffic.pattern", std::move(*complaint)}};
    }
  }
  if (find_key("traffic.module")->departs(scenario) &&
      scenario.traffic.module >= scenario.module_count()) {
    return {{"traffic.module",
             fmt::format("does not exist; the modules are 0 to {}", scenario.module_count() - 1)}};
  }
  return std::nullopt;
}

Found in_addresses(const Scenario& scenario) {
  const Traffic& traffic = scenario.traffic;
  if (find_key("traffic.mapping")->departs(scenario)) {
    if (traffic.mapping == AddressMapping::block && traffic.streamed()) {
      return {{"traffic.mapping", "needs the range of a trace; a stream takes interleaved or xor"}};
    }
    if (traffic.mapping == AddressMapping::exclusive_or &&
        !std::has_single_bit(scenario.module_count())) {
      return {{"traffic.mapping",
               fmt::format("needs a power of 2 as the number of modules; there are {}",
                           scenario.module_count())}};
    }
  }
  if (traffic.streamed() && scenario.network.on_platform()) {
    return {
        {"traffic.pattern", "does not run on a platform, which takes independent requests only"}};
  }
  if (traffic.streamed() && scenario.programmed()) {
    return {
        {"traffic.pattern", "does not go with processors.program, whose states choose modules"}};
  }
  if (traffic.streamed() && find_key("network.routing")->departs(scenario)) {
    return {{"network.routing", "ignores addresses, so it would not follow a stream"}};
  }
  return std::nullopt;
}

Found in_messages(const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  const Network& network = scenario.network;
  const Time& packets = scenario.traffic.packets;
  if (!find_key("traffic.packets")->departs(scenario)) {
    return std::nullopt;
  }
  if (network.packets() && !processors.retains()) {
    return {{"traffic.packets",
             "needs a processors.queue or processors.outstanding, for the packets to wait in"}};
  }
  if (network.packet_switches() && !network.buffered() && !processors.stalls()) {
    return {{"traffic.packets",
             "would lose parts of requests in unbuffered switches; limit processors.outstanding to "
             "have them repeated"}};
  }
  if (processors.queued() && packets.kind != Time::Kind::geometric &&
      std::ranges::max(packets.values) > static_cast<double>(processors.queue)) {
    return {{"traffic.packets",
             fmt::format("does not fit into a processors.queue of {}", processors.queue)}};
  }
  return std::nullopt;
}

Found in_stalling(const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  const Time& packets = scenario.traffic.packets;
  const double longest = packets.kind == Time::Kind::geometric && packets.mean() > 1
                             ? HUGE_VAL
                             : std::ranges::max(packets.values);
  if (processors.stalls() && processors.queued() && processors.queue != unbounded &&
      longest * static_cast<double>(processors.most_outstanding()) >
          static_cast<double>(processors.queue)) {
    return {{"processors.queue",
             "cannot hold all outstanding packets, and a stalling processor loses none; leave it "
             "at 0 or enlarge it"}};
  }
  return std::nullopt;
}

Found in_observation(const Scenario& scenario) {
  const Observation& observe = scenario.observe;
  if (find_key("observe.path")->departs(scenario) &&
      (observe.path->processor >= scenario.processors.count ||
       observe.path->module >= scenario.module_count())) {
    return {{"observe.path",
             fmt::format("does not exist; the processors are 0 to {} and the modules 0 to {}",
                         scenario.processors.count - 1, scenario.module_count() - 1)}};
  }
  constexpr std::size_t most_observed = 16'384;
  for (const auto& [key, count] : {std::pair{"observe.processors", scenario.processors.count},
                                   std::pair{"observe.modules", scenario.module_count()},
                                   std::pair{"observe.links", scenario.census().links()}}) {
    if (find_key(key)->departs(scenario) && count > most_observed) {
      return {
          {key, fmt::format("would report on {} of them; the limit is {}", count, most_observed)}};
    }
  }
  const RunControl& run = scenario.run;
  if (find_key("observe.timeline")->departs(scenario)) {
    const auto end = run.length && run.warmup ? *run.warmup + *run.length : run.budget;
    if (end && static_cast<double>(*observe.timeline) > *end) {
      return {
          {"observe.timeline", fmt::format("goes beyond the end of the run, at cycle {}", *end)}};
    }
  }
  return std::nullopt;
}

Found in_run(const Scenario& scenario) {
  const RunControl& run = scenario.run;
  if (run.replications == 1 && find_key("run.precision")->applies.holds(scenario)) {
    return {{"run.replications",
             "gives no interval to stop by; it takes 2 or more unless run.length is given"}};
  }
  if (find_key("run.budget")->departs(scenario) && !run.length && run.budget <= run.warmup) {
    return {
        {"run.budget", fmt::format("leaves nothing to measure; it takes more than run.warmup ({})",
                                   *run.warmup)}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conflict> find_conflict(const Scenario& scenario) {
  if (auto conflict = find_timing_conflict(scenario)) {
    return conflict;
  }
  if (scenario.is_machine()) {
    return in_run(scenario);
  }
  for (const auto check :
       {find_topology_conflict, in_programs, in_switch_kind, in_switches, in_load, in_traffic,
        in_addresses, in_messages, in_stalling, in_observation, in_run}) {
    if (auto conflict = check(scenario)) {
      return conflict;
    }
  }
  return std::nullopt;
}

}  // namespace crosspoint
