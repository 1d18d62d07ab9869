#include "models/network/layout/parts.hpp"

#include "models/network/layout/router_link.hpp"
#include "scenario/link_times.hpp"

namespace crosspoint::network {
namespace {

using Kind = Station::Kind;
using Slots = Station::Slots;

Moments flits_of(const Scenario& scenario, Direction direction) {
  if (!scenario.network.carries_packets()) {
    return Moments::constant(1);
  }
  const Traffic& traffic = scenario.traffic;
  const bool back = direction == Direction::replies;
  Moments all;
  all.mix(1 - traffic.writes,
          Moments::of(back ? traffic.reply_flits : traffic.request_flits, true));
  all.mix(traffic.writes, Moments::of(back ? Time::of(1) : traffic.write_flits, true));
  return all;
}

Moments time_on_a_link(const Scenario& scenario, Direction direction) {
  const Network& network = scenario.network;
  return flits_of(scenario, direction) * Moments::of(network.transfer_time(), network.clocked());
}

/// Whether the sender of a refused packet keeps it.
bool is_kept(const Scenario& scenario, Direction direction) {
  return direction == Direction::replies || scenario.processors.retains() ||
         scenario.network.asynchronous_circuits();
}

Refused refusal_in_switches(const Scenario& scenario, Direction direction) {
  const Network& network = scenario.network;
  if (!network.clocked()) {
    return Refused::waits;
  }
  if (!network.packet_switches()) {
    return is_kept(scenario, direction) ? Refused::waits : Refused::is_lost;
  }
  switch (network.switch_kind->refusal) {
    case Refusal::returns_to_sender:
      return is_kept(scenario, direction) ? Refused::restarts : Refused::is_lost;
    case Refusal::is_lost:
      return direction == Direction::replies || scenario.processors.stalls() ? Refused::restarts
                                                                             : Refused::is_lost;
    default:
      return Refused::waits;
  }
}

class LinkParts {
 public:
  LinkParts(const Demand& demand, const Graph& graph, std::size_t link, Direction direction)
      : scenario_(demand.scenario),
        network_(scenario_.network),
        link_(graph.links()[link]),
        direction_(direction),
        transfer_(time_on_a_link(scenario_, direction)),
        refused_(refusal_in_switches(scenario_, direction)) {
    if (link_.from.is_terminal()) {
      network_.clocked() || network_.asynchronous_circuits() ? add_source_link()
                                                             : add_asynchronous_source();
    } else {
      outputs_ = as_real(graph.switches()[link_.from.node].size.outputs);
    }
    if (network_.wormhole()) {
      add_router_link();
    } else if (network_.has_parallel_queues()) {
      add_parallel_queues();
    } else if (network_.input_buffered()) {
      add_input_queue();
    } else if (network_.packet_switches()) {
      add_output_queue();
    } else if (network_.asynchronous_links()) {
      add_asynchronous_link();
    } else if (link_.joins_switches()) {
      add({.kind = Kind::gate, .holds_for_service = true});
    }
  }

  std::vector<Station> all() && { return std::move(stations_); }

 private:
  Station& add(Station station) {
    station.refused = refused_;
    station.siblings = outputs_;
    station.carries_replies = direction_ == Direction::replies;
    return stations_.emplace_back(std::move(station));
  }

  bool rotates() const {
    return network_.buffered() && network_.switch_kind->refusal == Refusal::rotates;
  }

  Station& add_source(Station station) {
    Station& source = add(std::move(station));
    source.refused = source.places == HUGE_VAL ? Refused::waits : Refused::is_lost;
    source.loses_its_refused = !is_kept(scenario_, direction_);
    if (direction_ == Direction::replies && network_.clocked() &&
        scenario_.memories.queue != unbounded && !network_.on_buses()) {
      source.places = as_real(scenario_.memories.queue) + 1;
      source.slots = Slots::shared_with_replies;
    }
    return source;
  }

  /// The places at a processor that neither stalls nor keeps all that it cannot send.
  double source_places() const {
    const Processors& processors = scenario_.processors;
    const bool keeps_all = direction_ == Direction::replies || processors.stalls() ||
                           processors.keep_refused || network_.asynchronous_circuits();
    return keeps_all ? HUGE_VAL : std::max(as_real(processors.queue), 1.0);
  }

  /// A source that sends one packet at a time.
  void add_source_link() {
    Station source{.transfer = transfer_,
                   .places = source_places(),
                   .can_overtake = rotates(),
                   .is_latch = network_.clocked() && !scenario_.processors.queued(),
                   .holds_for_service = !network_.packets()};
    if (direction_ == Direction::requests && scenario_.queue_adds_a_cycle()) {
      source.latency = 1;
      source.credit_loop = (network_.admission == Admission::same_cycle ? 1 : 2) - transfer_.mean;
    }
    add_source(std::move(source));
  }

  /// Each request waits on its own, and so none behind another.
  void add_asynchronous_source() {
    constexpr double many = 32;  // Enough to keep any server busy.
    const bool can_wait = network_.asynchronous_links() && network_.buffer != unbounded;
    const double places = can_wait ? source_places() : HUGE_VAL;
    Station& source = add_source({.places = is_kept(scenario_, direction_) ? places : HUGE_VAL});
    source.servers = source.heads = can_wait ? std::min(places, many) : HUGE_VAL;
    source.loses_its_refused = source.loses_its_refused && can_wait;
  }

  void add_asynchronous_link() {
    if (!link_.from.is_terminal()) {
      add({.transfer = transfer_,
           .latency = transfer_.mean,
           .places = as_real(link_.slots_or(network_.buffer))});
    }
  }

  Station& add_buffer(Moments transfer) {
    const auto on_link = static_cast<double>(time_on_link(network_, link_));
    return add({.transfer = transfer,
                .latency = on_link,
                .places = as_real(link_.slots_or(network_.slots())),
                .credit_loop = on_link + as_real(network_.credit_time()) - transfer.mean,
                .can_overtake = rotates(),
                .is_latch = !network_.buffered()});
  }

  void add_output_queue() {
    if (!link_.from.is_terminal()) {
      add_buffer(transfer_).slots = network_.buffered() && network_.buffering == "shared"
                                        ? Slots::shared_by_outputs
                                        : Slots::own;
    }
  }

  /// With a speed-up, packets cross the switch faster and then queue for the link.
  void add_crossing(Station gate) {
    if (link_.from.is_terminal()) {
      return;
    }
    gate.kind = Kind::gate;
    gate.transfer = gate.transfer.mean > 0 ? gate.transfer : transfer_ * (1 / speedup());
    const double heads = gate.heads;
    add(std::move(gate));
    if (network_.sped_up()) {
      add({.transfer = transfer_,
           .places = as_real(link_.slots_or(network_.buffer)) * heads,
           .heads = heads,
           .can_overtake = heads > 1});
    }
  }
  double speedup() const { return network_.sped_up() ? network_.speedup : 1; }

  void add_input_queue() {
    add_crossing({});
    if (link_.has_buffer(true) && !link_.is_wire()) {
      add_buffer(transfer_ * (1 / speedup()));
    }
  }

  /// The packets for one output form one queue, although they stand at several inputs.
  void add_parallel_queues() {
    if (link_.from.is_terminal()) {
      return;
    }
    const double hop = as_real(network_.hop_time(link_.delay));
    add({.transfer = transfer_,
         .latency = hop,
         .places = as_real(link_.slots_or(network_.slots())),
         .slots = network_.buffering == "virtual-output" ? Slots::at_each_input
                                                         : Slots::shared_at_inputs,
         .credit_loop = hop + as_real(network_.credit_time()) - transfer_.mean,
         .can_overtake = true,
         .is_matched = !network_.has_crosspoint_buffers()});
  }

  /// Each channel is a server, which a packet holds while its head is routed and its flits leave.
  void add_router_link() {
    const RouterLink times(scenario_, link_, direction_);
    if (link_.from.is_terminal()) {
      stations_.front().transfer = times.at_source();
    }
    const double channels = times.channels();
    add_crossing({.transfer = times.at_output(),
                  .heads = channels,
                  .can_overtake = true,
                  .is_matched = true});
    add({.transfer = times.in_channel(),
         .latency = times.latency(),
         .servers = channels,
         .places = channels * times.places_in_channel(),
         .overhang = times.overhang(),
         .heads = channels});
  }

  const Scenario& scenario_;
  const Network& network_;
  const Graph::Link& link_;
  Direction direction_;
  Moments transfer_;
  Refused refused_;
  double outputs_ = 1;
  std::vector<Station> stations_;
};

/// Adds the time that a grant or a token takes to reach a device.
Station with_control(const Scenario& scenario, Station buses) {
  const Network& network = scenario.network;
  if (network.clocked() || network.control == BusControl::central) {
    return buses;
  }
  const double processors = as_real(scenario.processors.count);
  const double devices = processors + (network.replied() ? as_real(scenario.module_count()) : 0);
  const double round = devices * network.control_delay;
  if (network.control == BusControl::token) {
    buses.grant = Moments::constant(network.control_delay);
    buses.round = round;
    return buses;
  }
  // The modules stand behind the processors in a daisy chain.
  const double place =
      network.replied() ? (2 * processors + devices + 2) / 4 : (processors + 1) / 2;
  buses.grant = Moments::constant(place * network.control_delay) + Moments{0, round * round / 12};
  return buses;
}

}  // namespace

std::vector<Station> stations_of_link(const Demand& demand, const Graph& graph, std::size_t link,
                                      Direction direction) {
  return LinkParts(demand, graph, link, direction).all();
}

Station station_of_module(const Demand& demand, std::size_t module) {
  const Scenario& scenario = demand.scenario;
  const Network& network = scenario.network;
  const Memories& memories = scenario.memories;
  Station station{.transfer = demand.services[module],
                  .latency = demand.services[module].mean + memories.latency};
  if ((network.clocked() && !network.packets()) || network.asynchronous_circuits()) {
    station.kind = Kind::gate;
    station.transfer = station.transfer * Moments::of(scenario.traffic.packets, true);
    station.latency = station.transfer.mean + memories.latency;
    station.refused = refusal_in_switches(scenario, Direction::requests);
  } else if (!network.clocked()) {
    const bool holds_buses = network.on_buses() && !network.packets();
    if (memories.queue != unbounded && !holds_buses) {
      station.places = as_real(memories.queue) + 1;
      station.refused = memories.retry ? Refused::returns : Refused::is_lost;
    }
  } else if (network.packet_switches()) {
    // With input buffers, a packet for a full module waits in a latch.
    const bool has_latch =
        network.cut_through() && network.input_buffered() && !network.has_wires();
    station.places = as_real(memories.queue) + (has_latch ? 2 : 1);
    station.slots = network.replied() ? Slots::shared_with_replies : Slots::own;
  }
  return station;
}

Station station_of_buses(const Demand& demand, Moments service) {
  const Scenario& scenario = demand.scenario;
  const Network& network = scenario.network;
  Station buses{.kind = Kind::gate, .servers = as_real(network.buses)};
  if (!network.packets()) {
    buses.refused = refusal_in_switches(scenario, Direction::requests);
    buses.transfer = service;
    return with_control(scenario, buses);
  }
  const double share = network.replied() ? 0.5 : 1;
  buses.transfer.mix(share, time_on_a_link(scenario, Direction::requests));
  buses.transfer.mix(1 - share, time_on_a_link(scenario, Direction::replies));
  buses.latency = buses.transfer.mean;
  return with_control(scenario, buses);
}

double time_at_ends(const Demand& demand) {
  const Scenario& scenario = demand.scenario;
  const Network& network = scenario.network;
  if (!network.clocked()) {
    return 0;
  }
  double latency = network.service_overlaps_path() ? -1 : 0;
  for (const Direction direction : {Direction::requests, Direction::replies}) {
    if (network.packet_switches() && scenario.mean_flits(direction) > 0) {
      latency += (scenario.mean_flits(direction) - 1) * as_real(network.transfer_cycles());
      latency += network.wormhole() ? router_latency_at_ends(scenario, direction) : 0;
    }
  }
  return latency;
}

}  // namespace crosspoint::network
