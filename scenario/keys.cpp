#include "crosspoint/scenario/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "crosspoint/scenario/domains.hpp"
#include "crosspoint/scenario/patterns.hpp"

namespace crosspoint {
namespace {

constexpr std::uint64_t most_ports = 65'536;
constexpr std::uint64_t most_slots = 65'536;
/// Warm-up and length together must stay within the engines' 32-bit clock.
constexpr std::uint64_t most_cycles = 1'000'000'000;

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
  return {domain.allowed, set, get};
}

std::vector<Key> network_keys() {
  const auto in_network = [](auto member, const auto& domain) {
    return field(&Scenario::network, member, domain);
  };
  const Condition buffered{"to switches with buffers",
                           [](const Scenario& scenario) { return scenario.network.buffered(); }};
  return {
      {"network.topology",
       in_network(&Network::topology, one_of<Topology>({{"omega", Topology::omega}})),
       "How the switches are wired."},
      {"network.radix", in_network(&Network::radix, whole_numbers(2, 2)),
       "Inputs and outputs of one switch."},
      {"network.switch",
       in_network(&Network::switch_kind,
                  one_of<SwitchKind>({{"blocking", SwitchKind::blocking},
                                      {"turn-back", SwitchKind::turn_back},
                                      {"rotating", SwitchKind::rotating},
                                      {"unbuffered", SwitchKind::unbuffered}})),
       "What becomes of a refused packet: it waits, returns to its processor, goes to the tail of "
       "its queue, or is dropped."},
      {"network.buffer", in_network(&Network::buffer, whole_numbers(1, most_slots)),
       "Packets that one output queue holds, its head included.", buffered},
      {"network.admission",
       in_network(&Network::admission,
                  one_of<Admission>({{"start-of-cycle", Admission::start_of_cycle},
                                     {"same-cycle", Admission::same_cycle}})),
       "Whether a queue offers only the room that it had when the cycle began, or also the slot "
       "that its head frees.",
       buffered},
      {"network.routing",
       in_network(&Network::routing,
                  one_of<Routing>({{"tag", Routing::tag}, {"renewal", Routing::renewal}})),
       "Whether a packet follows its address, or draws an output anew at each attempt, as the "
       "models assume."},
  };
}

std::vector<Key> terminal_keys() {
  return {
      {.name = "processors.count",
       .field = field(&Scenario::processors, &Processors::count, whole_numbers(2, most_ports)),
       .help = "Number of processors, a power of the radix.",
       .required = true},
      {.name = "processors.load",
       .field =
           field(&Scenario::processors, &Processors::load, one_or_each(numbers(0, 1), "processor")),
       .help = "Requests that a processor generates per cycle (Bernoulli).",
       .required = true},
      {"processors.queue",
       field(&Scenario::processors, &Processors::queue,
             or_word<std::uint64_t>(whole_numbers(0, most_slots), "unbounded", unbounded)),
       "Requests that can wait at a processor. With 0, a refused request is lost."},
      {"memories.count",
       field(&Scenario::memories, &Memories::count, or_automatic(whole_numbers(2, most_ports))),
       "Number of memory modules; automatic is one per processor."},
  };
}

/// A key of `[traffic]` applies to the patterns that say they read it.
Key pattern_key(const std::string& name, Field field, std::string help, bool required) {
  std::vector<std::string> readers;
  for (const Pattern& pattern : all_patterns()) {
    if (std::ranges::count(pattern.keys, name) > 0) {
      readers.push_back(pattern.name);
    }
  }
  const auto holds = [readers](const Scenario& scenario) {
    return std::ranges::count(readers, scenario.traffic.pattern) > 0;
  };
  return {name,
          std::move(field),
          std::move(help),
          {"when traffic.pattern is " + alternatives(readers), holds},
          required};
}

std::vector<Key> traffic_keys() {
  const auto in_traffic = [](auto member, const auto& domain) {
    return field(&Scenario::traffic, member, domain);
  };
  return {
      {"traffic.pattern", in_traffic(&Traffic::pattern, one_of(names_of(all_patterns()))),
       "Which modules the processors address."},
      pattern_key("traffic.fraction", in_traffic(&Traffic::fraction, numbers(0, 1)),
                  "Share of the requests that goes straight to the hot module.", true),
      pattern_key("traffic.module", in_traffic(&Traffic::module, whole_numbers(0, most_ports - 1)),
                  "The hot module, counted from 0.", false),
      pattern_key("traffic.bias", in_traffic(&Traffic::bias, numbers(0, 1)),
                  "Probability that an address bit is 0.", true),
      pattern_key("traffic.file", in_traffic(&Traffic::file, file_names()),
                  "CSV file of weights, relative to the scenario file.", true),
  };
}

std::vector<Key> run_keys() {
  const auto in_run = [](auto member, const auto& domain) {
    return field(&Scenario::run, member, domain);
  };
  const Condition open_length{"when run.length is automatic",
                              [](const Scenario& scenario) { return !scenario.run.length; }};
  const Condition open_run{"when run.warmup or run.length is automatic",
                           [](const Scenario& s) { return !s.run.warmup || !s.run.length; }};
  return {
      {"run.seed",
       in_run(&RunControl::seed, whole_numbers(0, std::numeric_limits<std::int64_t>::max())),
       "Where every random stream derives from."},
      {"run.confidence", in_run(&RunControl::confidence, numbers_between(0, 1)),
       "Confidence level of the intervals."},
      {"run.precision", in_run(&RunControl::precision, numbers_between(0, 1)),
       "Relative half-width that throughput and delay must reach.", open_length},
      {"run.tolerance", in_run(&RunControl::tolerance, numbers(0, 1)),
       "Relative error allowed to a model."},
      {"run.replications", in_run(&RunControl::replications, whole_numbers(1, 10'000)),
       "Independent replications of each point. A single one gives no interval."},
      {"run.warmup", in_run(&RunControl::warmup, or_automatic(whole_numbers(0, most_cycles))),
       "Cycles discarded at the start of each replication."},
      {"run.length", in_run(&RunControl::length, or_automatic(whole_numbers(1, most_cycles))),
       "Cycles measured in each replication, after the warm-up."},
      {"run.budget", in_run(&RunControl::budget, or_automatic(whole_numbers(1024, most_cycles))),
       "Cycles after which a replication stops short of its precision or the end of its warm-up; "
       "automatic gives larger networks fewer.",
       open_run},
  };
}

/// Long lists would bury the complaint.
std::string abridged(const std::string& text) {
  constexpr std::size_t longest = 60;
  const std::size_t comma = text.starts_with('[') ? text.find(", ", longest) : std::string::npos;
  return comma == std::string::npos ? text : text.substr(0, comma) + ", ...]";
}

}  // namespace

const std::vector<Key>& all_keys() {
  static const std::vector<Key> keys = [] {
    std::vector<Key> all;
    for (const auto& section : {network_keys(), terminal_keys(), traffic_keys(), run_keys()}) {
      all.insert(all.end(), section.begin(), section.end());
    }
    return all;
  }();
  return keys;
}

const Key* find_key(std::string_view name) {
  const auto found = std::ranges::find(all_keys(), name, &Key::name);
  return found == all_keys().end() ? nullptr : &*found;
}

const Key& key_named(const std::string& name, const Origin& origin) {
  if (const Key* key = find_key(name)) {
    return *key;
  }
  const auto nearest = nearest_name(name, names_of(all_keys()));
  throw InputError(origin, fmt::format("unknown key {}; {}`crosspoint list keys` shows them all",
                                       name, nearest ? "did you mean " + *nearest + "? " : ""));
}

Setting::Setting(const Key& key, Value value, Origin origin)
    : key_(&key), value_(std::move(value)), origin_(std::move(origin)) {
  if (Scenario scratch; !key.field.set(scratch, value_)) {
    throw error("is not allowed; it takes " + key.field.allowed);
  }
}

InputError Setting::error(const std::string& complaint) const {
  return {origin_, fmt::format("{} = {} {}", key_->name, abridged(to_toml(value_)), complaint)};
}

std::string describe(const Scenario& scenario) {
  std::string text;
  for (const Key& key : all_keys()) {
    const std::string value = to_toml(key.field.get(scenario));
    if (key.applies.holds(scenario) && value != to_toml(key.field.get({}))) {
      text += fmt::format("{} = {}\n", key.name, value);
    }
  }
  return text;
}

}  // namespace crosspoint
