// The keys that describe processors, modules, machines and traffic, with their ranges and their
// help.
#include "scenario/keys/key_table.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/lists.hpp"

namespace crosspoint::key_table {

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

std::vector<Key> machine_keys() {
  const auto write_parameters = [](const Parameters& all) {
    const auto entry = [](const auto& each) { return Value::Entry{each.first, {each.second}}; };
    return all.empty() ? Value{"none"} : Value{mapped(all, entry)};
  };
  const Domain<Parameters> parameters{"a number", [](const Value&) { return std::nullopt; },
                                      write_parameters};
  const std::vector<Key> keys{
      {"machine.bank",
       field(
           &Machine::written_banks,
           or_absent(anything("a list of tables, each [[machine.bank]] with a name, count, "
                              "service, and perhaps queue, discipline, speeds, follows, crossbar, "
                              "delta, network, transfer and next"),
                     "none")),
       "The banks of a closed machine, which takes the place of processors, modules and network."},
      {"machine.class",
       field(&Machine::written_classes,
             or_absent(anything("a list of tables, each [[machine.class]] with a name, a share, "
                                "and perhaps service, transfer and next"),
                       "none")),
       "Classes of transaction, each with times and a route of its own."},
      {"machine.population",
       field(&Machine::written_population,
             anything("a whole number, or a formula such as \"2 * boards\"")),
       "Customers in the machine.", Condition{}, required},
      {"machine.transaction",
       field(&Machine::transaction,
             or_word<std::string>(texts("the name of a bank"), "automatic", "")),
       "The bank whose services count as transactions; automatic is the first."},
      {"machine.parameters.NAME", field(&Machine::parameters, parameters),
       "A number that the formulas of the machine can use by its NAME."},
  };
  return only({"when machine.bank is given", &Scenario::is_machine}, keys);
}

std::vector<Key> terminal_keys() {
  const Domain<Programs> programs{
      "a list of tables, each [[processors.program]] with a name, states, and perhaps start and "
      "processors",
      [](const Value& value) { return std::optional(read_programs(value)); },
      [](const Programs& all) { return all.written; }};
  const Condition unprogrammed{"when there is no processors.program",
                               std::not_fn(&Scenario::programmed)};
  const Condition untraced{"when there is no trace",
                           [](const Scenario& scenario) { return !scenario.traffic.replayed(); }};
  Domain<double> loads = numbers(0, 1e15);
  loads.allowed = "a number from 0 to 1 (or any rate, if asynchronous)";
  return {
      {"processors.count", field(&Processors::count, whole_numbers(1, most_ports)),
       "Number of processors.", Condition{}, required},
      {"processors.load", field(&Processors::load, one_or_each(loads, "processor")),
       "Requests that a processor generates per cycle (Bernoulli) or time unit (Poisson) while it "
       "is not stalled.",
       Condition{"when there is no processors.think, program or trace", &Scenario::load_driven},
       required},
      {"processors.think", field(&Processors::think, or_absent(times(), "none")),
       "The time of computing between an answer and the next request, instead of a load.",
       Condition{"when there is no program or trace",
                 [](const Scenario& scenario) {
                   return !scenario.programmed() && !scenario.traffic.replayed();
                 }}},
      {"processors.program", field(&Processors::programs, or_word<Programs>(programs, "none", {})),
       "Programs of compute and reference states, instead of a load and a service time.", untraced},
      {"processors.tasks", field(&Processors::tasks, whole_numbers(1, 256)),
       "Tasks that share a processor. Each thinks or runs the program, and leaves the processor to "
       "another while it waits.",
       Condition{"to programs, and to processors.think with one outstanding request, "
                 "except on platforms",
                 [](const Scenario& scenario) {
                   return scenario.processors.takes_tasks() && !scenario.traffic.replayed() &&
                          !scenario.network.on_platform();
                 }}},
      {"processors.switch_time", field(&Processors::switch_time, times()),
       "The time that a processor takes to change from one task to another.",
       Condition{"when processors.tasks is above 1",
                 [](const Scenario& scenario) { return scenario.processors.multiprogrammed(); }}},
      {"processors.weights",
       field(&Processors::weights,
             or_absent(list_of(numbers(0, 1e100), most_ports, "a list with a weight per processor"),
                       "none")),
       "How much each processor counts in weighted_utilization.",
       Condition{"when there is a processors.program", &Scenario::programmed}},
      {"processors.return_service",
       field(&Processors::return_service, or_absent(positive_times(), "none")),
       "The time that a processor needs to take in an answer. Answers queue for it, and the "
       "processor computes meanwhile.",
       on_network(
           "to asynchronous systems other than platforms",
           [](const Network& network) { return !network.clocked() && !network.on_platform(); })},
      {"processors.queue", field(&Processors::queue, sizes(0, "unbounded")),
       "Packets that can wait at a processor. With 0, a request that the network refuses is lost, "
       "unless the processor stalls. A processor that replays a trace also keeps refused requests, "
       "unless this key is given.",
       Condition{"to clocked systems, and to asynchronous links with finite buffers whose "
                 "processors do not stall",
                 [](const Scenario& scenario) {
                   const Network& network = scenario.network;
                   return network.clocked() ||
                          (network.asynchronous_links() && network.buffer != unbounded &&
                           !scenario.processors.stalls());
                 }}},
      {"processors.outstanding", field(&Processors::outstanding, sizes(1, "unlimited")),
       "The number of unanswered requests at which a processor stalls. With such a limit, the "
       "processor repeats a request that the network refuses. With processors.think the default is "
       "1.",
       unprogrammed},
      {"memories.count",
       field(&Memories::count, or_absent(whole_numbers(1, most_ports), "automatic")),
       "Number of memory modules; automatic is one per processor, or as many as network.links or "
       "memories.nodes names."},
      {"memories.service", field(&Memories::service, one_or_each(positive_times(), "module")),
       "The time that a module needs for one packet.", unprogrammed},
      {"memories.latency", field(&Memories::latency, numbers(0, 1e15)),
       "The time from the end of a service until the answer leaves. The module is free meanwhile.",
       on_network("except on platforms", std::not_fn(&Network::on_platform))},
      {"memories.queue", field(&Memories::queue, sizes(0, "unbounded")),
       "Packets that can wait at a module, besides the one in service. A full module refuses "
       "further requests. In a clocked system a refused request stays in the last stage, and "
       "replies that wait to leave take up places too.",
       Condition{"to clocked packet switches with slow modules, replies, dilation or copies, and "
                 "to asynchronous packets and crossbars",
                 [](const Scenario& scenario) {
                   const Network& network = scenario.network;
                   return network.clocked()
                              ? network.packet_switches() &&
                                    (scenario.slow_modules() || network.replies ||
                                     network.is_widened())
                              : network.packets() ||
                                    (!network.on_buses() && !network.asynchronous_circuits());
                 }}},
  };
}

std::vector<Key> pattern_keys() {
  Domain<std::string> pattern_names = one_of(names_of(all_patterns()));
  pattern_names.read = or_word<std::string>(pattern_names, "favorite", "favourite").read;
  pattern_names.read = or_word<std::string>(pattern_names, "neighbor", "neighbour").read;
  return {
      {"traffic.pattern", field(&Traffic::pattern, pattern_names),
       "Which modules the processors address."},
      {"traffic.fraction", field(&Traffic::fraction, numbers(0, 1)),
       "Share of the requests that goes straight to the hot or favourite module, or stays in its "
       "tile.",
       read_by_pattern("traffic.fraction"), required},
      {"traffic.module", field(&Traffic::module, whole_numbers(0, most_ports - 1)),
       "The hot module, counted from 0.", read_by_pattern("traffic.module")},
      {"traffic.bias", field(&Traffic::bias, numbers(0, 1)),
       "Probability that an address bit is 0.", read_by_pattern("traffic.bias"), required},
      {"traffic.mapping",
       field(&Traffic::mapping,
             one_of<AddressMapping>({{"interleaved", AddressMapping::interleaved},
                                     {"block", AddressMapping::block},
                                     {"xor", AddressMapping::exclusive_or}})),
       "How addresses map to modules. With interleaved, successive words go to successive modules. "
       "With block, the range of a trace's addresses is cut into one block per module. With xor, "
       "the module is the exclusive or of the digits of the word's number in base M, for M "
       "modules.",
       read_by_pattern("traffic.mapping")},
      {"traffic.word", field(&Traffic::word, whole_numbers(1, std::uint64_t{1} << 40U)),
       "The number of successive addresses that form one word, and so go to one module: for "
       "example, 4 for byte addresses of 32-bit words.",
       Condition{"to a trace with interleaved or xor mapping",
                 [](const Scenario& scenario) {
                   return scenario.traffic.replayed() &&
                          scenario.traffic.mapping != AddressMapping::block;
                 }}},
      {"traffic.run_length", field(&Traffic::run_length, counts(longest_time)),
       "Requests in one run of a stream.", read_by_pattern("traffic.run_length"), required},
      {"traffic.stride", field(&Traffic::stride, whole_numbers(0, std::uint64_t{1} << 30U)),
       "Words from one request of a run to the next.", read_by_pattern("traffic.stride")},
  };
}

std::vector<Key> length_keys() {
  constexpr double most_flits = 1024;
  return only(if_packets_are_carried(),
              {{"traffic.request_flits", field(&Traffic::request_flits, counts(most_flits)),
                "The length of a read's packet in flits. A link passes one flit at a time."},
               {"traffic.reply_flits", field(&Traffic::reply_flits, counts(most_flits)),
                "The length of a read's reply in flits.",
                on_network("when network.replies is true", &Network::replied)},
               {"traffic.writes", field(&Traffic::writes, numbers(0, 1)),
                "Share of the requests that are writes. The reply to a write is one flit. A trace "
                "has its own writes, unless this key is given."},
               {"traffic.write_flits", field(&Traffic::write_flits, counts(most_flits)),
                "The length of a write's packet in flits.",
                Condition{"when traffic.writes is above 0, or a trace has writes",
                          [](const Scenario& scenario) {
                            const Traffic& traffic = scenario.traffic;
                            const bool is_unread = traffic.replayed() && !traffic.trace;
                            return traffic.writes > 0 || is_unread;
                          }}}});
}

std::vector<Key> request_keys() {
  return {
      {"traffic.packets", field(&Traffic::packets, positive_times()),
       "Packets in one request. It is complete when the last of them is."},
      {"traffic.classes", field(&Traffic::classes, shares(8)),
       "The share of the requests in each priority class, the highest (class 1) first."},
      {"traffic.burst", field(&Traffic::burst, or_absent(numbers(1, longest_time), "none")),
       "Mean cycles for which a bursty source is on. It then issues fast enough to keep "
       "processors.load as its mean.",
       Condition{"when a clocked system's requests come from processors.load",
                 &Scenario::load_driven}},
      {"traffic.idle", field(&Traffic::idle, numbers(1, longest_time)),
       "Mean cycles for which a bursty source is off.",
       Condition{"when traffic.burst is given", &Scenario::bursty}, required},
  };
}

}  // namespace crosspoint::key_table
