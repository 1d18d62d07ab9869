// The typed description of one system and its workload. The member initialisers are the defaults
// of the keys; the key tables give each its name, range and help.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "scenario/layout.hpp"
#include "scenario/machine.hpp"
#include "scenario/path_choice.hpp"
#include "scenario/program.hpp"
#include "scenario/switches.hpp"
#include "scenario/traffic/traffic_matrix.hpp"
#include "support/chosen.hpp"
#include "topologies/topology.hpp"

namespace crosspoint {

class Trace;
struct Platform;

/// The size of a queue that refuses nothing.
inline constexpr std::size_t unbounded = std::numeric_limits<std::size_t>::max();

enum class Timing { clocked, asynchronous };

/// Whether packets move from buffer to buffer, or a request wins its whole path at once.
enum class Switching { packet, circuit };

/// When the slot of a departing packet can be filled again.
enum class Admission { start_of_cycle, same_cycle };

/// Whether a packet follows its address, or draws an output anew at each attempt.
enum class Routing { tag, renewal };

/// Who gives an asynchronous bus to whom.
enum class BusControl { central, token, daisy_chain };

/// How the addresses of a trace or a stream are spread over the modules.
enum class AddressMapping { interleaved, block, exclusive_or };

/// What the sums of the rows of a traffic matrix say of the processors' loads.
enum class RowSums { automatic, ignored, relative, absolute };

/// Which side chooses first when a router gives out its virtual channels.
enum class ChannelAllocation { islip, separable };

struct Network {
  Chosen<Topology> topology;
  Timing timing = Timing::clocked;
  Switching switching = Switching::packet;
  std::size_t radix = 2;
  std::vector<SwitchSize> stages;
  std::size_t buses = 0;
  Chosen<SwitchKind> switch_kind;
  std::size_t buffer = 4;
  Chosen<Buffering> buffering;
  Admission admission = Admission::start_of_cycle;
  Routing routing = Routing::tag;
  Chosen<Arbitration> arbiter;
  Chosen<Allocation> allocator;
  std::size_t iterations = 1;
  double speedup = 1;
  std::size_t input_buffer = unbounded;  ///< In front of buffered crosspoints.
  std::size_t wait_buffer = unbounded;   ///< Of a combining switch.

  // The virtual-channel router.
  std::size_t channels = 4;
  ChannelAllocation channel_allocator = ChannelAllocation::islip;
  std::size_t channel_iterations = 1;
  std::size_t routing_delay = 1;
  std::size_t switch_delay = 1;
  bool speculative = false;
  bool wait_for_tail_credit = false;
  std::size_t input_speedup = 1;

  std::size_t link_delay = 1;
  std::size_t credit_delay = 1;
  std::optional<Time> transfer;
  bool replies = false;
  BusControl control = BusControl::central;
  double control_delay = 0;
  std::string platform_file;
  std::uint64_t request_size = 8;
  std::uint64_t reply_size = 64;
  std::shared_ptr<const Platform> platform;  ///< What `platform_file` holds.

  // The topologies without a shape.
  std::optional<std::size_t> middle_switches;
  std::vector<std::size_t> sides;
  Levels levels;
  GraphLinks links;

  std::size_t extra_stages = 0;
  std::size_t dilation = 1;
  std::size_t copies = 1;
  FailedLinks failed_links;
  bool up_down = false;
  PathChoice path_choice = PathChoice::random;

  bool clocked() const { return timing == Timing::clocked; }
  bool packets() const { return switching == Switching::packet; }
  bool is_crossbar() const { return topology->medium == Topology::Medium::one_switch; }
  bool on_buses() const { return topology->medium == Topology::Medium::buses; }
  bool on_platform() const { return topology->medium == Topology::Medium::platform; }
  /// Whether packets pass through clocked switches, as opposed to circuits or buses.
  bool packet_switches() const { return clocked() && packets() && !on_buses(); }
  /// Whether packets queue for the links of an asynchronous crossbar or multistage network.
  bool asynchronous_links() const {
    return !clocked() && packets() && !on_buses() && !on_platform() && (transfer || !is_crossbar());
  }
  /// Whether packets spend transfer_time() on a bus or on asynchronous links.
  bool has_transfers() const { return asynchronous_links() || (packets() && on_buses()); }
  /// Whether packets take time on links or buses, so that their lengths matter.
  bool carries_packets() const { return packet_switches() || has_transfers(); }
  bool buffered() const { return packet_switches() && switch_kind->buffered; }
  /// Whether the switches are virtual-channel routers, to which network.buffering does not apply.
  bool wormhole() const { return buffered() && switch_kind->wormhole; }
  /// Whether the switches have buffers for whole packets.
  bool cut_through() const { return buffered() && !switch_kind->wormhole; }
  bool combines() const { return buffered() && switch_kind->combines; }
  bool input_buffered() const { return wormhole() || (buffered() && buffering->at_inputs); }
  bool has_control(Buffering::Control kind) const {
    return cut_through() && buffering->control == kind;
  }
  bool has_crosspoint_buffers() const { return has_control(Buffering::Control::crosspoints); }
  /// Whether network.allocator settles the bids, in place of network.arbiter.
  bool has_allocators() const { return wormhole() || has_control(Buffering::Control::allocator); }
  /// Whether an input can show several packets at once.
  bool has_parallel_queues() const { return has_allocators() || has_crosspoint_buffers(); }
  /// Whether outputs have queues, because packets can reach them faster than their links go.
  bool sped_up() const { return input_buffered() && speedup > 1; }
  /// Whether a request holds the links of an asynchronous network of several switches.
  bool asynchronous_circuits() const {
    return !clocked() && !packets() && topology->medium == Topology::Medium::switches;
  }
  bool replied() const { return packets() && replies; }

  /// Whether a link of a hierarchy can be without a buffer, so that a packet crosses several
  /// switches in one cycle.
  bool has_wires() const {
    return !levels.all.empty() && has_control(Buffering::Control::fifo) && input_buffered() &&
           switch_kind->refusal == Refusal::stays && !combines() && !sped_up();
  }
  /// Whether a request can be complete in the cycle of its birth. That cycle then counts as delay.
  bool counts_last_cycle() const { return !packets() || (has_wires() && !replies); }
  /// Whether a packet's last cycle on its path is also the first of its service. The delay counts
  /// that cycle once, and so ends a cycle before the processor can go on.
  bool service_overlaps_path() const { return clocked() && !replied() && !counts_last_cycle(); }
  /// Whether the topology's own graph and routing are added to or taken from.
  bool is_altered() const { return extra_stages > 0 || is_widened() || failed_links.any(); }
  bool is_widened() const { return dilation > 1 || copies > 1; }
  /// Dimension order knows no way round a failed link.
  bool routes_up_down() const {
    return up_down || (failed_links.any() && topology->reads("network.sides"));
  }
  bool may_have_several_paths() const {
    return topology->reads("network.path_choice") || extra_stages > 0 || is_widened() ||
           routes_up_down();
  }
  /// Whether a routing can keep two classes of packets in channels of their own.
  bool has_channel_classes() const { return wormhole() && channels > 1; }

  /// The slots of a queue that a link fills. An unbuffered output is a latch: one slot, refilled in
  /// the cycle that empties it.
  std::size_t slots() const {
    if (has_crosspoint_buffers()) {
      return input_buffer;
    }
    return buffered() ? buffer : 1;
  }
  Admission slot_admission() const {
    if (wormhole()) {
      return Admission::start_of_cycle;
    }
    return buffered() ? admission : Admission::same_cycle;
  }
  Time transfer_time() const { return transfer && !wormhole() ? *transfer : Time::of(1); }
  std::size_t transfer_cycles() const {
    return transfer && !wormhole() ? static_cast<std::size_t>(transfer->mean()) : 1;
  }
  /// Cycles from a packet's grant until the next stage can grant it. A link may have a delay of its
  /// own.
  std::size_t hop_time(std::size_t own_delay = 0) const {
    const std::size_t standard = buffered() ? link_delay : 1;
    return (own_delay > 0 ? own_delay : standard) +
           (wormhole() ? router_time() : transfer_cycles() - 1);
  }
  /// The steps of a router in which a head is routed, and wins a channel and the switch.
  std::size_t head_steps() const {
    return std::min<std::size_t>(routing_delay, 1) + (speculative ? 1 : 2);
  }
  /// The cycles that a head flit spends in an empty router, with any speed-up rounded up.
  std::size_t router_time() const;
  /// Cycles from the freeing of a slot until it can be filled again.
  std::size_t credit_time() const {
    return slot_admission() == Admission::same_cycle ? 0 : credit_delay;
  }
  /// Whether a packet or a credit takes more than a cycle to cross a link.
  bool has_slow_links() const { return hop_time() > 1 || credit_time() > 1; }
};

struct Processors {
  std::size_t count = 0;
  std::vector<double> load;  ///< One value for all, or one per processor.
  std::size_t queue = 0;
  std::size_t outstanding = unbounded;
  std::optional<Time> think;
  Programs programs;
  std::size_t tasks = 1;
  Time switch_time = Time::of(0);
  std::optional<std::vector<double>> weights;  ///< Of each processor, in weighted_utilization.
  std::optional<Time> return_service;
  std::vector<std::string> hosts;
  /// Whether refused requests wait even without a queue, as those of a trace do by default.
  bool keep_refused = false;
  std::vector<std::size_t> nodes;

  double load_of(std::size_t processor) const { return load[load.size() == 1 ? 0 : processor]; }
  bool queued() const { return queue != 0; }
  /// A task that thinks or runs a program waits for the answers of each state.
  std::size_t most_outstanding() const {
    if (!programs.empty()) {
      return tasks * programs.most_requests;
    }
    return takes_tasks() ? tasks : outstanding;
  }
  bool takes_tasks() const {
    return !programs.empty() || (think && (outstanding == unbounded || outstanding == 1));
  }
  bool multiprogrammed() const { return tasks > 1 && takes_tasks(); }
  /// Whether a run shows what its programs would do without waits in the memory system. Tasks and
  /// signals make them wait for each other too.
  bool has_potential() const { return !programs.empty() && tasks == 1 && programs.signals.empty(); }
  /// The mean cost of a change between tasks.
  double switching() const { return multiprogrammed() ? switch_time.mean() : 0; }
  bool stalls() const { return most_outstanding() != unbounded; }
  /// Whether a refused request is kept and tried again.
  bool retains() const { return queued() || stalls() || keep_refused; }
};

struct Memories {
  std::optional<std::size_t> count;        ///< See Scenario::module_count().
  std::vector<Time> service{Time::of(1)};  ///< One time for all, or one per module.
  double latency = 0;
  std::size_t queue = unbounded;
  std::optional<Time> retry;
  std::vector<std::string> hosts;
  std::vector<std::size_t> nodes;

  const Time& service_of(std::size_t module) const {
    return service[service.size() == 1 ? 0 : module];
  }
  bool slow() const;
  /// Whether two packets can take different times.
  bool services_differ() const {
    return service.size() > 1 || service.front().kind != Time::Kind::constant;
  }
};

/// What reading traffic.file has brought to light.
struct FileReport {
  std::vector<std::string> files;     ///< With any wildcards expanded.
  std::vector<std::string> notices;   ///< How they were read.
  std::vector<std::string> warnings;  ///< Where that may not be what the user means.
};

struct Traffic {
  static constexpr std::uint64_t automatic_offset = UINT64_MAX;
  static constexpr std::uint64_t first_tick = UINT64_MAX - 1;

  std::string pattern = "uniform";
  double fraction = 0;
  std::size_t module = 0;
  double bias = 0;
  std::vector<std::string> files;
  std::string format = "automatic";
  RowSums row_sums = RowSums::automatic;
  std::vector<std::string> columns;
  std::optional<std::uint64_t> address_base;
  std::optional<bool> fetches;
  std::optional<double> ticks_per_cycle;
  std::uint64_t tick_offset = automatic_offset;  ///< `first_tick` becomes a number on reading.
  AddressMapping mapping = AddressMapping::interleaved;
  std::size_t word = 1;
  Time run_length = Time::of(1);
  std::size_t stride = 1;
  Time request_flits = Time::of(1);  ///< This and `reply_flits` are the lengths for a read.
  Time reply_flits = Time::of(1);
  double writes = 0;
  Time write_flits = Time::of(1);
  Time packets = Time::of(1);
  std::vector<double> classes{1};  ///< Each priority's share of the requests, the highest first.
  std::optional<double> burst;
  double idle = 0;

  // What `files` hold.
  std::shared_ptr<const TrafficMatrix> matrix;
  std::shared_ptr<const Trace> trace;
  FileReport report;
  /// Whether the trace says which requests are writes. `writes` is then their share.
  bool recorded_writes = false;
  /// The highest load of a processor for each unit of the processors.load that was given.
  double load_factor = 1;

  bool replayed() const { return pattern == "trace"; }
  bool streamed() const { return pattern == "stream"; }
  bool has_messages() const { return packets != Time::of(1); }
};

/// Measures that are taken only on request.
struct Observation {
  struct Path {
    std::size_t processor;
    std::size_t module;
    bool operator==(const Path&) const = default;
  };

  bool processors = false;
  bool modules = false;
  bool links = false;
  std::optional<Path> path;
  std::optional<std::uint64_t> timeline;
  std::optional<std::uint64_t> lengths;
};

/// How long to simulate and how to judge. Absent values are found while running.
struct RunControl {
  std::uint64_t seed = 1;
  double confidence = 0.95;
  double precision = 0.01;
  double tolerance = 0.05;
  std::size_t replications = 16;
  // In cycles, or in the time unit of an asynchronous system.
  std::optional<double> warmup;
  std::optional<double> length;
  std::optional<double> budget;

  /// Whether the run asks about a stretch from the empty start, and not about the steady state.
  bool measures_start() const { return warmup == 0 && length; }
};

struct Scenario {
  Network network;
  Processors processors;
  Memories memories;
  Traffic traffic;
  Observation observe;
  RunControl run;
  Machine machine;

  /// A system is of one of two kinds. A machine of banks has only `machine`, `run` and
  /// `observe.lengths`; any other system is a network between processors and modules.
  bool is_machine() const { return machine.written_banks.has_value(); }
  /// The processors, or the customers of a machine: what the throughput is counted for.
  std::size_t sources() const { return is_machine() ? machine.population : processors.count; }

  /// Unless it is given: those of network.links, one for each of memories.nodes, or one for each
  /// processor.
  std::size_t module_count() const {
    const std::size_t placed =
        network.links.list.value ? network.links.list->modules.size() : memories.nodes.size();
    return memories.count.value_or(placed > 0 ? placed : processors.count);
  }

  // These four describe a network, and throw std::logic_error for a machine.
  Dimensions dimensions() const;
  Census census() const { return network.topology->census(dimensions()); }
  /// Throws too for a topology without one. It is that of the network before it is altered.
  Shape shape() const;
  /// The graph and its routing.
  std::shared_ptr<const Wiring> wiring(Direction direction) const;
  /// Whether it is a network with one path between each pair, through stages of equal switches.
  bool has_shape() const {
    return !is_machine() && network.topology->shape != nullptr && !network.is_altered();
  }
  /// Whether failed links leave some processor without a path to some module and back.
  bool has_cut_off_pairs() const;
  /// Whether packets can reach a module faster than one link brings them.
  bool modules_have_several_links() const { return network.packets() && network.is_widened(); }

  /// Whether requests come at the rate of `processors.load`, and in no other way.
  bool load_driven() const {
    return !processors.think && !programmed() && !traffic.replayed() && !is_machine();
  }
  /// The processor's load, or 1 for all where no load drives them and only proportions matter.
  double request_rate(std::size_t processor) const {
    return load_driven() ? processors.load_of(processor) : 1;
  }
  bool programmed() const { return !processors.programs.empty(); }
  /// Whether a ProgramRunner decides when requests are issued. Thinking tasks have two states.
  bool runs_tasks() const { return programmed() || processors.multiprogrammed(); }
  /// Whether answers queue at their processor.
  bool has_return_queues() const {
    return !network.clocked() && !network.on_platform() && processors.return_service;
  }
  /// The modules that can be busy at once, if the processors think or run programs.
  double memory_capacity() const {
    return static_cast<double>(
        std::min(module_count(), processors.count * processors.most_outstanding()));
  }
  bool bursty() const { return network.clocked() && load_driven() && traffic.burst; }
  /// The share of the cycles in which a source is on, and so its highest clocked load.
  double on_share() const {
    return bursty() ? *traffic.burst / (*traffic.burst + traffic.idle) : 1;
  }
  /// A source's rate while it is on, over its mean rate.
  double peak_factor() const { return bursty() ? 1 + traffic.idle / *traffic.burst : 1; }
  /// The mean length of a packet in flits, over reads and writes. It is 0 for replies that do not
  /// travel.
  double mean_flits(Direction direction) const;
  /// Whether some packet can be longer than one flit.
  bool has_flits() const {
    return mean_flits(Direction::requests) > 1 || mean_flits(Direction::replies) > 1;
  }
  /// For combining switches, why no request can merge with another, if that is so.
  std::optional<std::string> obstacle_to_combining() const;
  /// Whether some requests can merge with others, and so never reach their module.
  bool can_combine() const { return network.combines() && !obstacle_to_combining(); }
  /// Whether some reference can take a module more than one cycle.
  bool slow_modules() const { return programmed() || memories.slow(); }
  /// Whether a new request spends a cycle in its processor's queue before it bids.
  bool queue_adds_a_cycle() const {
    return network.clocked() && network.packets() && processors.queued() && !network.wormhole() &&
           !network.has_wires();
  }

  /// Whether some queue past the processors can grow without end.
  bool can_saturate_inside() const;
  bool can_saturate() const;
  /// Whether some rule drops a request that finds no room.
  bool can_lose() const;
  /// Whether an arbiter can always prefer the same processors, among some that could be compared.
  bool can_starve() const;
};

}  // namespace crosspoint
