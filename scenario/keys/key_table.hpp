// The vocabulary of the files that declare keys: topology_keys.cpp, network_keys.cpp,
// switch_keys.cpp, workload_keys.cpp, file_keys.cpp and key_table.cpp.
#pragma once

#include <tuple>

#include "scenario/keys/domains.hpp"
#include "scenario/keys/keys.hpp"

namespace crosspoint::key_table {

inline constexpr std::uint64_t most_ports = 65'536;
inline constexpr std::uint64_t most_slots = 65'536;
inline constexpr std::uint64_t longest_time = 1'000'000;
inline constexpr std::uint64_t most_cycles = 1'000'000'000;
inline constexpr bool required = true;

/// The section of a scenario that has the type `Section`.
template <class Section>
inline constexpr auto section_of = std::get<Section Scenario::*>(std::tuple{
    &Scenario::network, &Scenario::processors, &Scenario::memories, &Scenario::traffic,
    &Scenario::observe, &Scenario::run, &Scenario::machine});

template <class Section, class Member, class T>
Field field(Member Section::*member, const Domain<T>& domain) {
  const auto set = [=](Scenario& scenario, const Value& value) {
    const auto meaning = domain.read(value);
    if (meaning) {
      scenario.*section_of<Section>.*member = *meaning;
    }
    return meaning.has_value();
  };
  const auto get = [=](const Scenario& scenario) {
    return domain.write(scenario.*section_of<Section>.*member);
  };
  const auto is_default = [=, standard = Section{}.*member](const Scenario& scenario) {
    return scenario.*section_of<Section>.*member == standard;
  };
  return {domain.allowed, set, get, is_default, domain.words};
}

/// A key whose values, and the end of whose help, come from the rows of a table.
template <class Row>
Key table_key(std::string name, Chosen<Row> Network::*member, std::string help,
              Condition applies = {}) {
  std::vector<Choice<Chosen<Row>>> choices;
  for (const Row& row : Row::all()) {
    choices.push_back({std::string(row.name), row});
    help.append(" ").append(row.help);
  }
  return {std::move(name), field(member, one_of(choices)), std::move(help), std::move(applies)};
}

inline Domain<std::uint64_t> sizes(std::uint64_t least, const std::string& no_limit) {
  return or_word<std::uint64_t>(whole_numbers(least, most_slots), no_limit, unbounded);
}

inline Condition on_network(std::string text, const std::function<bool(const Network&)>& holds) {
  return {std::move(text), [holds](const Scenario& scenario) { return holds(scenario.network); }};
}

/// Narrows every key to the scenarios that meet `outer`, as well as its own condition.
inline std::vector<Key> only(const Condition& outer, std::vector<Key> keys) {
  for (Key& key : keys) {
    key.applies = {key.applies.text.empty() ? outer.text : key.applies.text,
                   [outer, own = key.applies.holds](const Scenario& scenario) {
                     return outer.holds(scenario) && own(scenario);
                   }};
  }
  return keys;
}

inline Condition if_packets_are_carried() {
  return on_network("to packet switching with a transfer time, and not on platforms",
                    &Network::carries_packets);
}

inline Condition if_clocked() {
  return on_network("to clocked systems", &Network::clocked);
}

/// Holds for the patterns that say they read the key.
Condition read_by_pattern(const std::string& key);

std::vector<Key> topology_keys();
std::vector<Key> switch_keys();
std::vector<Key> router_keys();
std::vector<Key> link_keys();
std::vector<Key> asynchronous_keys();
std::vector<Key> terminal_keys();
std::vector<Key> machine_keys();
std::vector<Key> pattern_keys();
std::vector<Key> file_keys();
std::vector<Key> length_keys();
std::vector<Key> request_keys();

}  // namespace crosspoint::key_table
