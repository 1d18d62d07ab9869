// What a model or an engine accepts. It names the keys that it knows, and for a key whose values
// are words, each word. It declines everything else, so a key or a word that is added later is
// never silently ignored.
//
//   Accepts{takes_words("network.switch", {"blocking", "rotating"}),
//           takes_keys({"network.buffer"}),
//           provided(&Scenario::load_driven, "needs a processors.load")}
//
// A key is looked at only where it applies. A key of words must be named even at its default, and
// any other key only where it departs from its default. The functions that make the parts throw
// std::invalid_argument for a key or a word that does not exist.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace crosspoint {

struct Key;
using Words = std::vector<std::string>;
using ScenarioTest = std::function<bool(const Scenario&)>;

struct Accepts {
  struct Entry {
    const Key* key;
    Words words;         ///< Empty for any value.
    ScenarioTest where;  ///< Empty for everywhere.
  };
  /// A further condition. It returns the refusal if the scenario does not meet it.
  using Check = std::function<std::optional<std::string>(const Scenario&)>;

  Accepts(std::initializer_list<Accepts> parts = {});

  /// Why the scenario is declined, if it is; completes "it ...". The checks run first and in order,
  /// so each can rely on those before it. A value without an entry gets "`verb` key = value".
  std::optional<std::string> refusal(const Scenario& scenario, std::string_view verb) const;
  /// The first check that fails, and every value without an entry.
  std::vector<std::string> refusals(const Scenario& scenario, std::string_view verb) const;

  std::vector<Entry> entries;
  std::vector<Check> checks;
};

/// Any value of these keys, none of which may be a key of words.
Accepts takes_keys(const Words& names);
/// The same for a whole section, such as "run.". It is for keys that leave the system as it is.
Accepts takes_section(std::string_view prefix);

Accepts takes_words(std::string_view key, const Words& words);
/// The same with a refusal of its own for other words, even where the key does not apply.
Accepts takes_words(std::string_view key, const Words& words, const std::string& refusal);
/// Also the words that are added later. It is for code that never sees the word, but only what is
/// built from it: the graph of a network.topology, or the matrix of a traffic.pattern.
Accepts takes_any_word(std::string_view key);
/// Any topology, with the keys that its row names. It is for code that reads the graph.
Accepts takes_any_graph();
/// The words of network.path_choice that are known today.
Accepts takes_path_choices();

/// traffic.file and the keys that say how it is read. It is for code that sees only the outcome:
/// the matrix and the loads, or the requests of the trace.
Accepts takes_traffic_files();

/// For a model from outside the project, which decides for itself.
Accepts takes_everything();

Accepts provided(Accepts::Check check);
Accepts provided(const ScenarioTest& test, const std::string& refusal);

/// Limits the entries and checks of `part` to the scenarios that pass `test`.
Accepts where(const ScenarioTest& test, Accepts part);
ScenarioTest has_word(std::string_view key, const Words& words);

}  // namespace crosspoint
