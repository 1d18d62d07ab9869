// The keys that control a run, and the list of all keys.
#include "scenario/keys/key_table.hpp"

#include <mutex>

namespace crosspoint {
namespace {

using namespace key_table;

std::vector<Key> observation_keys() {
  return {
      {"observe.processors", field(&Observation::processors, flags()),
       "Measure throughput, delay and grant probability for each processor."},
      {"observe.modules", field(&Observation::modules, flags()),
       "Measure throughput, utilization and queue for each module."},
      {"observe.links", field(&Observation::links, flags()),
       "Measure refusals for each stage, and utilization and occupancy for each link.",
       on_network("to clocked networks other than buses",
                  [](const Network& network) { return network.clocked() && !network.on_buses(); })},
      {"observe.path",
       field(&Observation::path,
             or_absent(pairs_of<Observation::Path>(whole_numbers(0, most_ports - 1),
                                                   "[PROCESSOR, MODULE]"),
                       "none")),
       "Measure the delay from one processor to one module.", if_clocked()},
      {"observe.timeline",
       field(&Observation::timeline, or_absent(whole_numbers(1, most_cycles), "none")),
       "Follow how the network fills during this many cycles from the empty start: record the "
       "occupancy at up to 20 times, and look for the first time that a processor is refused.",
       on_network("to clocked packet switching, and not on buses", &Network::packet_switches)},
  };
}

Key lengths_key() {
  return {"observe.lengths",
          field(&Observation::lengths, or_absent(whole_numbers(0, 1000), "none")),
          "Measure the probability of each queue length up to this one, at a module or at one "
          "component of each bank.",
          Condition{"to machines and asynchronous crossbars", [](const Scenario& scenario) {
                      return scenario.is_machine() ||
                             (!scenario.network.clocked() && scenario.network.is_crossbar());
                    }}};
}

std::vector<Key> run_keys() {
  const auto positive = or_absent(numbers_between(0, 1e18), "automatic");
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
       "A run goes on until the confidence intervals of throughput and delay have at most this "
       "half-width, relative to their values.",
       open_length},
      {"run.tolerance", field(&RunControl::tolerance, numbers(0, 1)),
       "The relative error up to which a model gets the verdict within."},
      {"run.replications", field(&RunControl::replications, whole_numbers(1, 10'000)),
       "Independent replications of each point. A single one gives no interval."},
      {"run.warmup", field(&RunControl::warmup, or_absent(numbers(0, 1e18), "automatic")),
       "Cycles or time discarded at the start of each replication. For a trace, automatic is "
       "none."},
      {"run.length", field(&RunControl::length, positive),
       "Cycles or time measured in each replication, after the warm-up. For a trace, automatic is "
       "all of it."},
      {"run.budget", field(&RunControl::budget, positive),
       "The most cycles or time that a replication may run, even if it has not finished its "
       "warm-up or reached run.precision. Automatic gives larger networks a smaller budget.",
       open_run},
  };
}

}  // namespace

const std::vector<Key>& all_keys() {
  static const std::vector<Key> keys = [] {
    const Condition networks{"to networks, not to machines", std::not_fn(&Scenario::is_machine)};
    const Condition clocked_requests{"to clocked systems without a program", [](const Scenario& s) {
                                       return s.network.clocked() && !s.programmed();
                                     }};
    std::vector<Key> all{
        {"network.timing",
         field(&Network::timing, one_of<Timing>({{"clocked", Timing::clocked},
                                                 {"asynchronous", Timing::asynchronous}})),
         "Whether everything moves in whole cycles, or in continuous time. Platforms and machines "
         "are always asynchronous."}};
    for (const auto& section :
         {topology_keys(), switch_keys(), router_keys(), link_keys(), terminal_keys(),
          asynchronous_keys(), pattern_keys(), file_keys(), length_keys(),
          only(clocked_requests, request_keys()), observation_keys()}) {
      std::ranges::move(only(networks, section), std::back_inserter(all));
    }
    all.push_back(lengths_key());
    std::ranges::move(machine_keys(), std::back_inserter(all));
    std::ranges::move(run_keys(), std::back_inserter(all));
    return all;
  }();
  return keys;
}

const Key* parameter_key(std::string_view name) {
  constexpr std::string_view section = "machine.parameters.";
  if (!name.starts_with(section) || name.size() == section.size()) {
    return nullptr;
  }
  const std::string parameter(name.substr(section.size()));
  const Field own{"a number",
                  [parameter](Scenario& scenario, const Value& value) {
                    scenario.machine.parameters[parameter] = value.number().value_or(0);
                    return value.number().has_value();
                  },
                  [parameter](const Scenario& scenario) {
                    return Value{scenario.machine.parameters.at(parameter)};
                  },
                  [parameter](const Scenario& scenario) {
                    return !scenario.machine.parameters.contains(parameter);
                  }};
  const Key& family = *std::ranges::find(all_keys(), "machine.parameters.NAME", &Key::name);
  static std::mutex guard;
  static std::map<std::string, Key> made;
  const std::scoped_lock lock(guard);
  return &made.try_emplace(parameter, Key{std::string(name), own, family.help, family.applies})
              .first->second;
}

}  // namespace crosspoint
