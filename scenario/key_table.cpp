// Every key of a scenario, with its range and its help.
#include <algorithm>

#include "crosspoint/scenario/domains.hpp"
#include "crosspoint/scenario/keys.hpp"
#include "crosspoint/scenario/patterns.hpp"

namespace crosspoint {
namespace {

constexpr std::uint64_t most_ports = 65'536;
constexpr std::uint64_t most_slots = 65'536;
constexpr std::uint64_t longest_time = 1'000'000;
/// Warm-up and length together must stay within the engines' 32-bit clock.
constexpr std::uint64_t most_cycles = 1'000'000'000;
constexpr bool required = true;

template <class Section, class Member, class T>
Field field(Section Scenario::*section, Member Section::*member, const Domain<T>& domain) {
  const auto set = [=](Scenario& scenario, const Value& value) {
    const auto meaning = domain.read(value);
    if (meaning) {
      scenario.*section.*member = *meaning;
    }
    return meaning.has_value();
  };
  const auto get = [=](const Scenario& scenario) {
    return domain.write(scenario.*section.*member);
  };
  const auto is_default = [=, standard = Section{}.*member](const Scenario& scenario) {
    return scenario.*section.*member == standard;
  };
  return {domain.allowed, set, get, is_default};
}

template <class Member>
Field field(Member Network::*member, const auto& domain) {
  return field(&Scenario::network, member, domain);
}
template <class Member>
Field field(Member Processors::*member, const auto& domain) {
  return field(&Scenario::processors, member, domain);
}
template <class Member>
Field field(Member Memories::*member, const auto& domain) {
  return field(&Scenario::memories, member, domain);
}
template <class Member>
Field field(Member Traffic::*member, const auto& domain) {
  return field(&Scenario::traffic, member, domain);
}
template <class Member>
Field field(Member Observation::*member, const auto& domain) {
  return field(&Scenario::observe, member, domain);
}
template <class Member>
Field field(Member RunControl::*member, const auto& domain) {
  return field(&Scenario::run, member, domain);
}

Domain<std::uint64_t> sizes(std::uint64_t least, const std::string& no_limit) {
  return or_word<std::uint64_t>(whole_numbers(least, most_slots), no_limit, unbounded);
}

Condition on_network(std::string text, const std::function<bool(const Network&)>& holds) {
  return {std::move(text), [holds](const Scenario& scenario) { return holds(scenario.network); }};
}

Condition on_topology(std::string text, const std::vector<Topology>& topologies) {
  return on_network(std::move(text), [topologies](const Network& network) {
    return std::ranges::count(topologies, network.topology) > 0;
  });
}

std::vector<Key> topology_keys() {
  using enum Topology;
  return {
      {"network.topology",
       field(&Network::topology, one_of<Topology>({{"omega", omega},
                                                   {"butterfly", butterfly},
                                                   {"baseline", baseline},
                                                   {"shuffle", shuffle},
                                                   {"crossbar", crossbar},
                                                   {"bus", bus}})),
       "How processors and modules are connected. A shuffle network has any switches in each "
       "stage, so it covers delta networks."},
      {"network.timing", field(&Network::timing, one_of<Timing>({{"clocked", Timing::clocked}})),
       "Everything moves in whole cycles."},
      {"network.switching",
       field(&Network::switching,
             one_of<Switching>({{"packet", Switching::packet}, {"circuit", Switching::circuit}})),
       "Whether packets move hop by hop, or a request wins its whole path at once and holds it for "
       "the access."},
      {"network.radix", field(&Network::radix, whole_numbers(2, most_ports)),
       "Inputs and outputs of one switch.",
       on_topology("to omega, butterfly and baseline networks", {omega, butterfly, baseline})},
      {"network.stages",
       field(&Network::stages,
             list_of(pairs_of<SwitchSize>(whole_numbers(1, most_ports), ""), 16,
                     "a list of up to 16 pairs [INPUTS, OUTPUTS], such as [[4, 2], [2, 2]]")),
       "The size of the switches of each stage, from the processors on.",
       on_topology("to shuffle networks", {shuffle}), required},
      {"network.buses", field(&Network::buses, whole_numbers(1, most_ports)), "Number of buses.",
       on_topology("to the bus topology", {bus}), required},
      {"network.arbiter",
       field(&Network::arbiter,
             one_of<Arbitration>({{"random", Arbitration::random},
                                  {"round-robin", Arbitration::round_robin},
                                  {"fixed-priority", Arbitration::fixed_priority},
                                  {"oldest-first", Arbitration::oldest_first}})),
       "Which of several bids for one output, module or bus goes first."},
  };
}

std::vector<Key> packet_keys() {
  const Condition packets = on_network("to packet switching", &Network::packets);
  const Condition switches =
      on_network("to packet switching, and not on buses", &Network::packet_switches);
  const Condition buffered = on_network("to packet switches with buffers", &Network::buffered);
  const Condition credited = on_network(
      "to packet switches with finite buffers",
      [](const Network& network) { return network.buffered() && network.buffer != unbounded; });
  return {
      {"network.switch",
       field(&Network::switch_kind, one_of<SwitchKind>({{"blocking", SwitchKind::blocking},
                                                        {"turn-back", SwitchKind::turn_back},
                                                        {"rotating", SwitchKind::rotating},
                                                        {"unbuffered", SwitchKind::unbuffered}})),
       "What becomes of a refused packet: it waits, returns to its processor, goes to the tail of "
       "its queue, or is dropped.",
       switches},
      {"network.buffer", field(&Network::buffer, sizes(1, "unbounded")),
       "Packets that one queue of a switch holds, its head included.", buffered},
      {"network.buffering",
       field(&Network::buffering,
             one_of<Buffering>({{"output", Buffering::output}, {"input", Buffering::input}})),
       "Where the queues are. An output queue can take several packets in a cycle; with input "
       "queues each output passes one.",
       buffered},
      {"network.admission",
       field(&Network::admission, one_of<Admission>({{"start-of-cycle", Admission::start_of_cycle},
                                                     {"same-cycle", Admission::same_cycle}})),
       "Whether a queue offers only the room that it had when the cycle began, or also the slot "
       "that its head frees.",
       buffered},
      {"network.routing",
       field(&Network::routing,
             one_of<Routing>({{"tag", Routing::tag}, {"renewal", Routing::renewal}})),
       "Whether a packet follows its address, or draws an output anew at each attempt, as the "
       "models assume.",
       switches},
      {"network.link_delay", field(&Network::link_delay, whole_numbers(1, 1000)),
       "Cycles from a packet's grant until it can bid for the next stage.", buffered},
      {"network.credit_delay", field(&Network::credit_delay, whole_numbers(1, 1000)),
       "Cycles from the freeing of a slot until the stage before can fill it.", credited},
      {"network.transfer", field(&Network::transfer, whole_numbers(1, 1000)),
       "Cycles for which one packet occupies a link or a bus.", packets},
      {"network.replies", field(&Network::replies, flags()),
       "Whether answers travel back, through a mirror image of the network or over the same buses.",
       packets},
  };
}

std::vector<Key> terminal_keys() {
  return {
      {"processors.count",
       field(&Processors::count, whole_numbers(1, most_ports)),
       "Number of processors.",
       {},
       required},
      {"processors.load",
       field(&Processors::load, one_or_each(numbers(0, 1), "processor")),
       "Requests that a processor generates per cycle (Bernoulli) while it is not stalled.",
       {"when there is no processors.think and no trace", &Scenario::load_driven},
       required},
      {"processors.think",
       field(&Processors::think, or_absent(whole_times(0, longest_time), "none")),
       "Cycles of computing between an answer and the next request, instead of a load.",
       {"when there is no trace",
        [](const Scenario& scenario) { return !scenario.traffic.replayed(); }}},
      {"processors.queue", field(&Processors::queue, sizes(0, "unbounded")),
       "Packets that can wait at a processor. With 0, a refused request is lost unless the "
       "processor stalls."},
      {"processors.outstanding", field(&Processors::outstanding, sizes(1, "unlimited")),
       "Unanswered requests at which a processor stalls; it repeats a refused one. With "
       "processors.think the default is 1."},
      {"memories.count",
       field(&Memories::count, or_absent(whole_numbers(1, most_ports), "automatic")),
       "Number of memory modules; automatic is one per processor."},
      {"memories.service",
       field(&Memories::service, one_or_each(whole_times(1, longest_time), "module")),
       "Cycles that a module needs for one packet."},
      {"memories.queue",
       field(&Memories::queue, sizes(0, "unbounded")),
       "Packets that can wait at a module, besides the one in service. A full module refuses the "
       "last stage.",
       {"to slow modules behind packet switches",
        [](const Scenario& scenario) {
          return scenario.network.packet_switches() && scenario.memories.slow();
        }}},
  };
}

/// Holds for the patterns that say they read the key.
Condition read_by_pattern(const std::string& key) {
  std::vector<std::string> readers;
  for (const Pattern& pattern : all_patterns()) {
    if (std::ranges::count(pattern.keys, key) > 0) {
      readers.push_back(pattern.name);
    }
  }
  return {"when traffic.pattern is " + alternatives(readers), [readers](const Scenario& scenario) {
            return std::ranges::count(readers, scenario.traffic.pattern) > 0;
          }};
}

std::vector<Key> pattern_keys() {
  std::vector<Choice<std::string>> patterns{{"favorite", "favourite"}};
  for (const Pattern& pattern : all_patterns()) {
    patterns.push_back({pattern.name, pattern.name});
  }
  Domain<std::string> pattern_names = one_of(patterns);
  pattern_names.allowed = alternatives(names_of(all_patterns()));
  return {
      {"traffic.pattern", field(&Traffic::pattern, pattern_names),
       "Which modules the processors address."},
      {"traffic.fraction", field(&Traffic::fraction, numbers(0, 1)),
       "Share of the requests that goes straight to the hot or favourite module.",
       read_by_pattern("traffic.fraction"), required},
      {"traffic.module", field(&Traffic::module, whole_numbers(0, most_ports - 1)),
       "The hot module, counted from 0.", read_by_pattern("traffic.module")},
      {"traffic.bias", field(&Traffic::bias, numbers(0, 1)),
       "Probability that an address bit is 0.", read_by_pattern("traffic.bias"), required},
      {"traffic.file", field(&Traffic::file, file_names()),
       "CSV file of weights or requests, relative to the scenario file.",
       read_by_pattern("traffic.file"), required},
      {"traffic.mapping",
       field(&Traffic::mapping,
             one_of<AddressMapping>(
                 {{"interleaved", AddressMapping::interleaved}, {"block", AddressMapping::block}})),
       "Whether successive words go to successive modules, or the addresses from the trace's "
       "lowest to its highest are cut into a block per module.",
       read_by_pattern("traffic.mapping")},
      {"traffic.word",
       field(&Traffic::word, whole_numbers(1, std::uint64_t{1} << 40U)),
       "Successive addresses that belong to one module, such as 4 for byte addresses of 32-bit "
       "words.",
       {"to a trace with interleaved mapping",
        [](const Scenario& scenario) {
          return scenario.traffic.replayed() &&
                 scenario.traffic.mapping == AddressMapping::interleaved;
        }}},
  };
}

std::vector<Key> request_keys() {
  return {
      {"traffic.packets", field(&Traffic::packets, whole_times(1, 1024)),
       "Packets in one request. It is complete when the last of them is."},
      {"traffic.classes", field(&Traffic::classes, shares(8)),
       "The share of the requests in each priority class, the highest (class 1) first."},
      {"traffic.burst",
       field(&Traffic::burst, or_absent(numbers(1, longest_time), "none")),
       "Mean cycles for which a bursty source is on. It then issues fast enough to keep "
       "processors.load as its mean.",
       {"when requests come from processors.load", &Scenario::load_driven}},
      {"traffic.idle",
       field(&Traffic::idle, numbers(1, longest_time)),
       "Mean cycles for which a bursty source is off.",
       {"when traffic.burst is given", &Scenario::bursty},
       required},
  };
}

std::vector<Key> observation_keys() {
  return {
      {"observe.processors", field(&Observation::processors, flags()),
       "Measure throughput, delay and grant probability for each processor."},
      {"observe.modules", field(&Observation::modules, flags()),
       "Measure utilization and queue for each module."},
      {"observe.links", field(&Observation::links, flags()),
       "Measure refusals for each stage, and utilization and occupancy for each link.",
       on_network("to crossbars and multistage networks",
                  [](const Network& network) { return network.topology != Topology::bus; })},
      {"observe.path",
       field(&Observation::path,
             or_absent(pairs_of<Observation::Path>(whole_numbers(0, most_ports - 1),
                                                   "[PROCESSOR, MODULE]"),
                       "none")),
       "Measure the delay from one processor to one module."},
      {"observe.timeline",
       field(&Observation::timeline, or_absent(whole_numbers(1, most_cycles), "none")),
       "Cycles from the empty start over which to record the occupancy, at up to 20 times, and to "
       "look for the first refusal.",
       on_network("to packet switching, and not on buses", &Network::packet_switches)},
  };
}

std::vector<Key> run_keys() {
  const auto cycles = [](std::uint64_t least) {
    return or_absent(whole_numbers(least, most_cycles), "automatic");
  };
  const Condition open_length{
      "when run.length is automatic and there is no trace",
      [](const Scenario& s) { return !s.run.length && !s.traffic.replayed(); }};
  const Condition open_run{
      "when run.warmup or run.length is automatic and there is no trace",
      [](const Scenario& s) { return (!s.run.warmup || !s.run.length) && !s.traffic.replayed(); }};
  return {
      {"run.seed",
       field(&RunControl::seed, whole_numbers(0, std::numeric_limits<std::int64_t>::max())),
       "Where every random stream derives from."},
      {"run.confidence", field(&RunControl::confidence, numbers_between(0, 1)),
       "Confidence level of the intervals."},
      {"run.precision", field(&RunControl::precision, numbers_between(0, 1)),
       "Relative half-width that throughput and delay must reach.", open_length},
      {"run.tolerance", field(&RunControl::tolerance, numbers(0, 1)),
       "Relative error allowed to a model."},
      {"run.replications", field(&RunControl::replications, whole_numbers(1, 10'000)),
       "Independent replications of each point. A single one gives no interval."},
      {"run.warmup", field(&RunControl::warmup, cycles(0)),
       "Cycles discarded at the start of each replication. For a trace, automatic is none."},
      {"run.length", field(&RunControl::length, cycles(1)),
       "Cycles measured in each replication, after the warm-up. For a trace, automatic is all of "
       "it."},
      {"run.budget", field(&RunControl::budget, cycles(1024)),
       "Cycles after which a replication stops short of its precision or the end of its warm-up; "
       "automatic gives larger networks fewer.",
       open_run},
  };
}

}  // namespace

const std::vector<Key>& all_keys() {
  static const std::vector<Key> keys = [] {
    std::vector<Key> all;
    for (const auto& section : {topology_keys(), packet_keys(), terminal_keys(), pattern_keys(),
                                request_keys(), observation_keys(), run_keys()}) {
      all.insert(all.end(), section.begin(), section.end());
    }
    return all;
  }();
  return keys;
}

}  // namespace crosspoint
