#include "sim/obstacles.hpp"

#include <fmt/format.h>

#include "sim/clocked/allocators/allocator.hpp"
#include "sim/clocked/switches/switch.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

/// The keys that the event engine and SimGrid both take.
Accepts takes_asynchronous_networks() {
  return {takes_workload(), takes_words("network.timing", {"asynchronous"}),
          takes_words("network.switching", {"packet", "circuit"}),
          takes_words("network.control", {"central", "token", "daisy-chain"}),
          takes_keys({"network.buses", "network.buffer", "network.transfer", "network.replies",
                      "network.control_delay", "processors.think", "processors.program",
                      "processors.weights", "processors.queue", "processors.outstanding",
                      "memories.service", "memories.queue", "memories.retry", "observe.processors",
                      "observe.modules"})};
}

Accepts takes_switch_settings() {
  return {takes_words("network.channel_allocator", {"islip", "separable"}),
          takes_keys({"network.iterations", "network.speedup", "network.input_buffer",
                      "network.wait_buffer", "network.channels", "network.channel_iterations",
                      "network.routing_delay", "network.switch_delay", "network.speculative",
                      "network.wait_for_tail_credit", "network.input_speedup"})};
}

bool loses_nothing_at_links(const Scenario& scenario) {
  return !scenario.network.asynchronous_links() || scenario.network.buffer == unbounded ||
         scenario.processors.stalls() || scenario.processors.queue == unbounded;
}

/// In SimGrid each replication is a process, and each processor an actor with a stack.
Accepts within_simgrid_limits() {
  constexpr std::size_t most_replications = 256;
  constexpr std::size_t most_processors = 8192;
  const auto is_small = [](const Scenario& scenario) {
    return scenario.run.replications <= most_replications &&
           scenario.processors.count <= most_processors;
  };
  return provided(is_small, fmt::format("takes up to {} replications and {} processors",
                                        most_replications, most_processors));
}

}  // namespace

Accepts takes_workload() {
  return {takes_any_word("traffic.pattern"), takes_section("run."),
          takes_keys({"processors.count", "processors.load", "memories.count", "traffic.fraction",
                      "traffic.module", "traffic.bias"}),
          takes_traffic_files()};
}

Accepts takes_memory_accesses() {
  return {takes_words("traffic.mapping", {"interleaved", "xor"}),
          takes_keys({"memories.latency", "traffic.run_length", "traffic.stride",
                      "traffic.request_flits", "traffic.reply_flits", "traffic.writes",
                      "traffic.write_flits"})};
}

const EngineScope& plain_scope() {
  static const EngineScope scope{
      "plain",
      {takes_workload(), takes_any_graph(), takes_path_choices(),
       takes_words("network.timing", {"clocked"}),
       takes_words("network.switching", {"packet", "circuit"}),
       takes_words("network.arbiter", {"random", "round-robin", "fixed-priority", "oldest-first"}),
       takes_words("network.switch", {"blocking", "turn-back", "rotating", "unbuffered",
                                      "virtual-channel", "combining"}),
       takes_words("network.buffering", names_of(switch_designs())),
       takes_words("network.allocator", names_of(allocator_designs())), takes_switch_settings(),
       takes_words("network.admission", {"start-of-cycle", "same-cycle"}),
       takes_words("network.routing", {"tag", "renewal"}), takes_memory_accesses(),
       takes_words("traffic.mapping", {"block"}),
       takes_keys({"network.buses", "network.buffer", "network.link_delay", "network.credit_delay",
                   "network.transfer", "network.replies"}),
       takes_keys({"processors.tasks", "processors.switch_time", "processors.weights"}),
       takes_keys({"processors.think", "processors.program", "processors.queue",
                   "processors.outstanding", "memories.service", "memories.queue", "traffic.word",
                   "traffic.packets", "traffic.classes", "traffic.burst", "traffic.idle"}),
       takes_keys({"observe.processors", "observe.modules", "observe.links", "observe.path",
                   "observe.timeline"})}};
  return scope;
}

const EngineScope& event_scope() {
  static const EngineScope scope{"event",
                                 {takes_asynchronous_networks(), takes_any_graph(),
                                  takes_path_choices(), takes_memory_accesses(),
                                  takes_keys({"processors.tasks", "processors.switch_time",
                                              "processors.return_service", "observe.lengths"})}};
  return scope;
}

const EngineScope& machine_scope() {
  static const EngineScope scope{
      "machine",
      {takes_words("network.timing", {"asynchronous"}), takes_section("run."),
       takes_keys({"machine.bank", "machine.class", "machine.population", "machine.transaction",
                   "machine.parameters.NAME", "observe.lengths"})}};
  return scope;
}

const EngineScope& simgrid_scope() {
  constexpr const char* systems = "takes asynchronous crossbars, buses and platforms";
  static const EngineScope scope{
      "simgrid",
      {takes_asynchronous_networks(), takes_words("network.timing", {"asynchronous"}, systems),
       takes_words("network.topology", {"crossbar", "bus", "platform"}, systems),
       provided(loses_nothing_at_links,
                "loses no request at a link; it takes an unbounded network.buffer or "
                "processors.queue"),
       provided([](const Scenario& scenario) { return !scenario.observe.lengths; },
                "does not take observe.lengths"),
       provided([](const Scenario& scenario) { return !scenario.traffic.streamed(); },
                "does not take traffic.pattern = \"stream\""),
       provided(
           [](const Scenario& scenario) { return scenario.processors.programs.are_sequential(); },
           "takes programs without signals, whose references are one request when it is needed"),
       within_simgrid_limits(),
       takes_keys({"network.platform", "network.request_size", "network.reply_size",
                   "processors.hosts", "memories.hosts"})}};
  return scope;
}

}  // namespace crosspoint
