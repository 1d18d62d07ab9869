#include "sim/footprint.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "sim/simgrid/simgrid_engine.hpp"
#include "sim/ticks.hpp"
#include "sim/vector/vector_engine.hpp"
#include "support/lists.hpp"
#include "support/system/control_groups.hpp"

namespace crosspoint {
namespace {

double real(std::size_t count) {
  return static_cast<double>(count);
}

std::atomic<std::size_t> sharers = 1;

std::size_t program_states(const Scenario& scenario) {
  std::size_t states = 0;
  for (const Program& program : scenario.processors.programs.all) {
    states += program.states.size();
  }
  return states;
}

std::size_t measure_count(const Scenario& scenario) {
  const Observation& observe = scenario.observe;
  if (scenario.is_machine()) {
    const std::size_t banks = scenario.machine.banks.size();
    return 25 + 3 * banks + 2 * scenario.machine.classes.size() +
           observe.lengths.value_or(0) * (banks + 1);
  }
  const Census census = scenario.census();
  return 20 + 3 * program_states(scenario) + census.stages.size() +
         4 * scenario.traffic.classes.size() +
         (observe.processors ? 4 * scenario.processors.count : 0) +
         (observe.modules ? 3 * scenario.module_count() : 0) +
         (observe.links ? 2 * census.links() : 0) +
         (observe.timeline ? 20 * (census.stages.size() + 1) : 0) + observe.lengths.value_or(0);
}

// The bytes of one replication. The factors are measured ones.
double machine_bytes(const Machine& machine) {
  std::size_t components = 0;
  for (const Bank& bank : machine.banks) {
    components += bank.count;
  }
  std::size_t links = 0;
  for (const BankNetwork& network : machine.networks) {
    // A delta network has up to `radix` times the ports that it needs, in up to 12 stages.
    links +=
        std::max(network.inputs, network.outputs) * std::max<std::size_t>(12 * network.radix, 1);
  }
  return real(150 * components + 50 * links + 100 * machine.population);
}

double vector_bytes(const Scenario& scenario, double ports, double links) {
  const Network& network = scenario.network;
  const double classes = real(scenario.traffic.classes.size());
  const auto fabric = [&](Direction direction) {
    if (!network.packets()) {
      return 12 * links;
    }
    if (!scenario.has_shape()) {
      return (links + ports) * (20 + 28 * std::min(real(network.slots()), 8.0));
    }
    return links *
           (suits_slots(scenario, direction) ? 4 + 8 * real(network.slots()) : 70 + 12 * classes);
  };
  const bool modules_hold_packets = scenario.slow_modules() || scenario.traffic.has_messages() ||
                                    network.replied() || scenario.memories.latency > 0;
  const double backlogs = (classes - 1) * std::min(256 * ports, 0x1p19);
  return backlogs + ports * (30 + 65 * classes + (modules_hold_packets ? 80 : 0)) +
         fabric(Direction::requests) + (network.replied() ? fabric(Direction::replies) : 0);
}

/// Switches with parallel queues keep words and bits for each pair of ports, or for each channel.
double switch_bytes(const Scenario& scenario, const Census& census) {
  const Network& network = scenario.network;
  const double classes = real(scenario.traffic.classes.size());
  const double pairs = real(census.crosspoints);
  if (network.wormhole()) {
    const bool has_matrix = !network.allocator->by_rotation;
    return real(census.ports()) *
               (110 * real(network.channels) + 32 * classes * real(network.input_speedup)) +
           (has_matrix ? pairs * classes * real(network.input_speedup) : 0);
  }
  if (network.has_crosspoint_buffers()) {
    return pairs * (4 + 17 * classes);
  }
  const bool has_credits = network.buffering == "virtual-output" && network.buffer != unbounded;
  return network.has_allocators()
             ? pairs * (classes * (network.allocator->weighs ? 13 : 9) + (has_credits ? 4 : 0))
             : 0;
}

double network_bytes(const Scenario& scenario, EngineKind kind) {
  const Network& network = scenario.network;
  const Census census = scenario.census();
  const double ports = real(scenario.processors.count + scenario.module_count());
  const double links = real(census.links()) * (network.replied() ? 2 : 1);
  if (kind == EngineKind::vector) {
    return vector_bytes(scenario, ports, real(census.links()));
  }
  if (kind == EngineKind::simgrid) {
    return 12e6 + 1e4 * ports;
  }
  if (!network.clocked()) {
    return 100 * ports + (network.asynchronous_links() ? 150 * links : 0);
  }
  return 300 * ports + links * (network.packet_switches() ? 300 : 32) +
         switch_bytes(scenario, census) * (network.replied() ? 2 : 1);
}

/// The packets that wait out the latency of their modules.
double pipeline_bytes(const Scenario& scenario) {
  if (scenario.is_machine() || scenario.memories.latency == 0) {
    return 0;
  }
  const double requests = real(scenario.processors.count) / time_between_requests(scenario);
  const double capacity =
      real(scenario.module_count()) / mean_of(scenario.memories.service, std::mem_fn(&Time::mean));
  return 80 * scenario.memories.latency *
         std::min(requests * scenario.traffic.packets.mean(), capacity);
}

/// The packets on links that take more than a cycle.
double link_bytes(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (scenario.is_machine() || !network.buffered() || network.hop_time() == 1) {
    return 0;
  }
  const double per_cycle =
      std::min(1.0, scenario.traffic.packets.mean() / time_between_requests(scenario));
  return 70 * real(scenario.census().links()) * (network.replied() ? 2 : 1) *
         std::min(per_cycle * real(network.hop_time()), real(network.slots()));
}

/// The replications share the graph. Turning it round for the replies takes a third copy for a
/// while.
double graph_bytes(const Scenario& scenario) {
  return 90 * real(scenario.census().links()) * (scenario.network.replied() ? 3 : 1);
}

}  // namespace

double usable_memory() {
  static const double shared = std::min(
      static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)), group_limits().memory);
  static const double own = [] {
    rlimit space{};
    getrlimit(RLIMIT_AS, &space);
    return real(space.rlim_cur);
  }();
  return std::min(shared / real(sharers), own);
}

void share_memory_among(std::size_t processes) {
  sharers = processes;
}

double memory_to_simulate(const Scenario& scenario, EngineKind kind) {
  kind = chosen_engine(kind, scenario);
  const double replications = real(scenario.run.replications);
  const double lanes = kind == EngineKind::vector ? 16 : 1;
  const double each =
      scenario.is_machine() ? machine_bytes(scenario.machine) : network_bytes(scenario, kind);
  // The tallies at every mark of a run, and the measurements between them.
  const double statistics = 4e4 + 2000 * real(measure_count(scenario));
  const bool walks_graph = !scenario.is_machine() &&
                           (kind == EngineKind::plain || !scenario.has_shape()) &&
                           (scenario.network.clocked() || scenario.network.asynchronous_links() ||
                            scenario.network.asynchronous_circuits());
  const double calendar =
      scenario.network.clocked() ? 0 : std::min(1024 * real(scenario.sources()), 0x1p19);
  const double tasks =
      scenario.runs_tasks() ? 130 * real(scenario.processors.count * scenario.processors.tasks) : 0;
  return std::ceil(replications / lanes) * lanes * (each + calendar + tasks) +
         replications * (statistics + pipeline_bytes(scenario) + link_bytes(scenario)) +
         platform_memory(scenario) + (walks_graph ? graph_bytes(scenario) : 0);
}

double memory_to_keep(const Scenario& scenario) {
  const double states = real(program_states(scenario));
  const double lists =
      real(8 * scenario.processors.load.size() + 100 * scenario.memories.service.size());
  return lists + states * (1000 + 8 * std::min(states, 256.0)) +
         real(measure_count(scenario)) * (400 + 24 * real(scenario.run.replications));
}

double memory_of_backlog(const Scenario& scenario, const Counts& counts) {
  const Network& network = scenario.network;
  const bool preallocated = network.clocked() && network.slots() <= 32 &&
                            !network.has_parallel_queues() && !scenario.slow_modules() &&
                            scenario.memories.latency == 0;
  return (scenario.processors.queue == unbounded ? 0 : 10 * real(counts.queued)) +
         (preallocated ? 0 : 50 * real(counts.in_network));
}

std::string as_size(double bytes) {
  return bytes < 999e6 ? fmt::format("{:.0f} MB", std::ceil(bytes / 1e6))
                       : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace crosspoint
