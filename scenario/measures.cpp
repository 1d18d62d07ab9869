#include "scenario/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "scenario/keys/synonyms.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

/// "utilization_link_2_17" becomes "utilization_link_N_M", and "cycle_time[fetch]" "cycle_time[S]".
std::string with_placeholders(std::string name) {
  constexpr std::string_view digits = "0123456789";
  char placeholder = 'N';
  if (const std::size_t label = name.find('['); label != std::string::npos && name.ends_with(']')) {
    name = name.substr(0, label) + "[S]";
  }
  for (std::size_t at = 1; at < name.size(); ++at) {
    if (name[at - 1] == '_' && digits.find(name[at]) != std::string_view::npos) {
      name.replace(at, name.find_first_not_of(digits, at) - at, 1, placeholder);
      placeholder = 'M';
    }
  }
  return name;
}

}  // namespace

const std::vector<QuantityInfo>& all_quantities() {
  using enum Quantity;
  using enum Better;
  constexpr auto grows = InOverload::grows;
  constexpr auto inner = InOverload::grows_if_inner_queues_can;
  static const std::string rate = "requests per processor per cycle";
  static const std::vector<QuantityInfo> quantities{
      {transactions, "transactions", "per cycle",
       "Services of a machine's machine.transaction bank.", higher},
      {throughput, "throughput", rate,
       "Requests completed; for a machine, transactions per customer.", higher},
      {flit_throughput, "flit_throughput", "flits per processor per cycle",
       "Flits of requests and replies that reach their destination, where packets have several "
       "or the switches are virtual-channel routers.",
       higher},
      {bandwidth, "bandwidth", "modules", "Mean number of busy memory modules.", higher},
      {acceptance, "acceptance", "ratio", "Requests completed over requests generated.", higher},
      {loss_probability, "loss_probability", "ratio",
       "Share of the requests that are dropped, in a system that can drop any.", lower},
      {cut_off, "cut_off", "ratio",
       "Share of the pairs of a processor and a module that network.failed_links leaves without a "
       "path. Their requests are lost.",
       lower},
      {starvation, "starvation", "ratio",
       "Share of the processors that get less than a hundredth of the service of the best-served "
       "processor. It is measured under fixed priority, maximum-weight allocation or a daisy "
       "chain.",
       lower},
      {grant_probability, "grant_probability", "ratio",
       "Share of the attempts to enter the network that are not refused, turned back or dropped; "
       "each repeat counts.",
       higher},
      {combined, "combined", "ratio",
       "Share of the packets that a combining switch merges into another, so that they never "
       "reach their module."},
      {delay, "delay", "cycles",
       "Mean time from generation to completion; for a machine, between a customer's transactions.",
       sooner, grows},
      {delay_p50, "delay_p50", "cycles", "Median of the delay.", sooner, grows},
      {delay_p95, "delay_p95", "cycles", "95th percentile of the delay.", sooner, grows},
      {delay_p99, "delay_p99", "cycles", "99th percentile of the delay.", sooner, grows},
      {network_delay, "network_delay", "cycles",
       "Mean time from a packet's last entry into the network to its completion.", sooner, inner},
      {waiting, "waiting", "cycles",
       "Mean delay less the delay in an empty system; for requests of one packet.", sooner, grows},
      {hops, "hops", "switches", "Mean number of switches on a request's way to its module."},
      {path_delay, "path_delay", "cycles", "Mean delay on observe.path.", sooner, grows},
      {completion_time, "completion_time", "cycles",
       "Time until a whole trace is done, if none of it is lost.", lower},
      {execution_time, "execution_time", "cycles",
       "Time from a common start until every program that ends has reached a final state.", lower},
      {execution_variance, "execution_time_variance", "square cycles",
       "Variance of the execution_time.", lower},
      {execution_p50, "execution_time_p50", "cycles", "Median of the execution_time.", lower},
      {execution_p95, "execution_time_p95", "cycles", "95th percentile of the execution_time.",
       lower},
      {execution_p99, "execution_time_p99", "cycles", "99th percentile of the execution_time.",
       lower},
      {processor_utilization, "processor_utilization", "ratio",
       "Share of time that a stalling processor thinks or computes; with a load or a trace, that "
       "it is not stalled.",
       higher},
      {weighted_utilization, "weighted_utilization", "ratio",
       "The mean of the processors' utilizations, each with its share of processors.weights.",
       higher},
      {potential_utilization, "potential_utilization", "ratio",
       "The processor_utilization that the programs would reach if their requests never had to "
       "wait. It needs one task per processor and no signals."},
      {relative_utilization, "relative_utilization", "ratio",
       "The processor_utilization over the potential_utilization.", higher},
      {switching_share, "switching_share", "ratio",
       "Share of time that a processor spends on changing between its tasks.", lower},
      {memory_utilization, "memory_utilization", "ratio", "Share of time that a module serves."},
      {capacity_share, "capacity_share", "ratio",
       "The bandwidth divided by the largest number of modules that could be busy at once, for "
       "processors that think or run programs.",
       higher},
      {wasted_share, "wasted_share", "ratio",
       "Share of time that a module is held for a lookahead request that is not yet needed. It is "
       "a part of memory_utilization.",
       lower},
      {bus_utilization, "bus_utilization", "ratio", "Share of time that a bus is held."},
      {processor_queue, "processor_queue", "packets", "Mean length of a processor's queue.",
       neither, grows},
      {memory_queue, "memory_queue", "packets",
       "Mean number at a module, the one in service included; with circuits, those that bid for "
       "it.",
       neither, inner},
      {return_queue, "return_queue", "packets",
       "Mean number of answers at a processor, the one in processors.return_service included.",
       neither, inner},
      {stage_occupancy, "occupancy_stage_N", "packets",
       "Mean length of a queue of stage N, counted from 1 at the processors.", neither, inner},
      {stage_refusal, "refusal_stage_N", "ratio",
       "Share of the bids that stage N refuses (observe.links)."},
      {class_throughput, "throughput_class_N", rate,
       "Throughput of priority class N, counted from 1.", higher},
      {class_acceptance, "acceptance_class_N", "ratio", "Acceptance of priority class N.", higher},
      {class_delay, "delay_class_N", "cycles", "Mean delay of priority class N.", sooner, grows},
      {class_delay_p99, "delay_p99_class_N", "cycles",
       "99th percentile of the delay of priority class N.", sooner, grows},
      {cycle_time, "cycle_time[S]", "cycles", "Mean time between one task's visits to state S.",
       lower},
      {visit_rate, "visit_rate[S]", "per cycle", "Visits to state S by all processors together.",
       higher},
      {state_share, "time_share[S]", "ratio",
       "Share of its program's running time that is spent in state S."},
      {class_transactions, "transactions[S]", "per cycle", "The transactions of class S.", higher},
      {transaction_delay, "delay[S]", "cycles", "Mean time of a transaction of class S.", sooner},
      {bank_utilization, "utilization[S]", "ratio",
       "Share of time that a component of bank S serves, its transfers included."},
      {network_utilization, "network_utilization[S]", "ratio",
       "Share of time that the link from a component of bank S into its network carries a "
       "transfer."},
      {bank_population, "population[S]", "customers", "Mean number at all of bank S."},
      {length_probability, "length_N[S]", "ratio",
       "Share of time that one component of bank S holds N customers; with S = `module`, that a "
       "module holds N requests (observe.lengths)."},
      {processor_execution_time, "execution_time_processor_N", "cycles",
       "Time that processor N, counted from 0, takes from the start to a final state.", lower},
      {processor_throughput, "throughput_processor_N", "requests per cycle",
       "Throughput of processor N, counted from 0 (observe.processors).", higher},
      {processor_acceptance, "acceptance_processor_N", "ratio",
       "Acceptance of processor N (observe.processors).", higher},
      {processor_grant_probability, "grant_probability_processor_N", "ratio",
       "Grant probability of processor N (observe.processors).", higher},
      {processor_delay, "delay_processor_N", "cycles",
       "Mean delay of processor N (observe.processors).", sooner, grows},
      {processor_computing, "utilization_processor_N", "ratio",
       "The processor_utilization of processor N, which runs a program (observe.processors).",
       higher},
      {module_throughput, "throughput_module_N", "requests per cycle",
       "The request rate that module N serves (observe.modules).", higher},
      {module_utilization, "utilization_module_N", "ratio",
       "Share of time that module N, counted from 0, serves (observe.modules)."},
      {module_queue, "queue_module_N", "packets", "The memory_queue of module N (observe.modules).",
       neither, inner},
      {link_utilization, "utilization_link_N_M", "ratio",
       "Share of time that line M out of stage N carries a request (observe.links)."},
      {link_occupancy, "occupancy_link_N_M", "packets",
       "Mean length of queue M of stage N (observe.links).", neither, inner},
      {occupancy_over_time, "occupancy_at_N", "packets",
       "Packets in all queues of the switches N cycles after the empty start (observe.timeline)."},
      {stage_occupancy_over_time, "occupancy_stage_N_at_M", "packets",
       "Mean length of a queue of stage N, M cycles after the empty start (observe.timeline)."},
      {build_up_time, "build_up_time", "cycles",
       "Time from the empty start until the network first refuses a processor (observe.timeline)."},
      {build_up_time_bound, "build_up_time_bound", "cycles", "Lin's upper bound on build_up_time."},
      {saturation_load, "saturation_load", rate,
       "The load at which a queue begins to grow without end, as a model predicts it.", higher},
      {throughput_bound, "throughput_bound", rate,
       "The throughput at which the busiest link, bus or module would be always busy, if the "
       "delivered traffic had the same mix as the offered traffic.",
       higher},
      {transactions_bound, "transactions_bound", "per cycle",
       "The transactions of a machine whose banks all had one shared queue.", higher},
      {crosspoints, "crosspoints", "count",
       "Crosspoints of all switches, or connections to all buses."},
      {arbiters, "arbiters", "count",
       "Arbiters: one per switch output, and one per input that has several queues; a router has "
       "two more for each channel. Buses have one, and one per module."},
      {buffer_slots, "buffer_slots", "packets",
       "Slots in the bounded buffers of all switches; for virtual-channel routers, in flits."},
      {bus_load, "bus_load", "devices",
       "Devices attached to one wire, as a measure of its electrical load."},
      {bottleneck, "bottleneck[S]", "ratio",
       "S is what limits the system: a component, or a cause such as head-of-line blocking. The "
       "value is the share of time that the busiest component is busy."},
      {busiest, "busiest[S]", "ratio",
       "Share of time that S is busy, which is the busiest module, link, port, bus or credit "
       "loop."},
  };
  return quantities;
}

const QuantityInfo& info(Quantity quantity) {
  return *std::ranges::find(all_quantities(), quantity, &QuantityInfo::quantity);
}

const QuantityInfo* quantity_named(const std::string& measure) {
  const auto found =
      std::ranges::find(all_quantities(), with_placeholders(measure), &QuantityInfo::name);
  return found == all_quantities().end() ? nullptr : &*found;
}

bool names_a_limit(std::string_view measure) {
  return measure.starts_with("bottleneck[") || measure.starts_with("busiest[");
}

void check_measure_name(const std::string& measure, const Origin& origin) {
  if (quantity_named(measure) == nullptr) {
    throw InputError(
        origin, fmt::format("unknown measure \"{}\"; {}`crosspoint list measures` shows them all",
                            measure, did_you_mean(measure_meant_by(measure))));
  }
}

Measure measure_named(const std::string& name) {
  check_measure_name(name, {});
  Measure measure{quantity_named(name)->quantity};
  std::string_view rest = name;
  for (const char c : info(measure.quantity).name) {
    if (c == 'N' || c == 'M') {
      std::size_t& index = c == 'N' ? measure.index : measure.second_index;
      rest = {std::from_chars(rest.begin(), rest.end(), index).ptr, rest.end()};
    } else if (c == 'S') {
      measure.label = rest.substr(0, rest.size() - 1);
    } else {
      rest.remove_prefix(std::min<std::size_t>(1, rest.size()));
    }
  }
  return measure;
}

std::string Measure::name() const {
  std::string text;
  for (const char c : info(quantity).name) {
    if (c == 'N' || c == 'M') {
      text += std::to_string(c == 'N' ? index : second_index);
    } else {
      text += c == 'S' ? label : std::string(1, c);
    }
  }
  return text;
}

}  // namespace crosspoint
