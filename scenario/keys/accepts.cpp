#include "scenario/keys/accepts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "scenario/keys/keys.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

bool lists(const Words& words, const std::string& word) {
  return std::ranges::find(words, word) != words.end();
}

/// The key `name`, which must have all of `words`, and be a key of words just if `of_words`.
const Key* checked_key(std::string_view name, bool of_words, const Words& words = {}) {
  const auto key = std::ranges::find(all_keys(), name, &Key::name);
  if (key == all_keys().end() || key->field.words.empty() == of_words) {
    throw std::invalid_argument(
        fmt::format("{} is not a key {} words", name, of_words ? "of" : "without"));
  }
  for (const std::string& word : words) {
    if (!lists(key->field.words, word)) {
      throw std::invalid_argument(fmt::format("{} has no word {}", name, word));
    }
  }
  return &*key;
}

Accepts with_entry(Accepts::Entry entry) {
  Accepts result;
  result.entries.push_back(std::move(entry));
  return result;
}

std::optional<std::string> failed_check(const Accepts& accepts, const Scenario& scenario) {
  for (const Accepts::Check& check : accepts.checks) {
    if (auto reason = check(scenario)) {
      return reason;
    }
  }
  return std::nullopt;
}

bool lacks_entry(const Accepts& accepts, const Key& key, const Scenario& scenario) {
  const auto covers = [&](const Accepts::Entry& entry) {
    return entry.key == &key && (!entry.where || entry.where(scenario)) &&
           (entry.words.empty() || lists(entry.words, to_label(key.field.get(scenario))));
  };
  const bool matters =
      key.field.words.empty() ? key.departs(scenario) : key.applies.holds(scenario);
  return matters && std::ranges::none_of(accepts.entries, covers);
}

}  // namespace

Accepts::Accepts(std::initializer_list<Accepts> parts) {
  for (const Accepts& part : parts) {
    entries.insert(entries.end(), part.entries.begin(), part.entries.end());
    checks.insert(checks.end(), part.checks.begin(), part.checks.end());
  }
}

std::optional<std::string> Accepts::refusal(const Scenario& scenario, std::string_view verb) const {
  if (auto reason = failed_check(*this, scenario)) {
    return reason;
  }
  const auto key = std::ranges::find_if(
      all_keys(), [&](const Key& each) { return lacks_entry(*this, each, scenario); });
  return key == all_keys().end()
             ? std::nullopt
             : std::optional(fmt::format("{} {}", verb, describe(*key, scenario)));
}

std::vector<std::string> Accepts::refusals(const Scenario& scenario, std::string_view verb) const {
  std::vector<std::string> found;
  if (auto reason = failed_check(*this, scenario)) {
    found.push_back(std::move(*reason));
  }
  for (const Key& key : all_keys()) {
    if (lacks_entry(*this, key, scenario)) {
      found.push_back(fmt::format("{} {}", verb, describe(key, scenario)));
    }
  }
  return found;
}

Accepts takes_keys(const Words& names) {
  Accepts result;
  for (const std::string& name : names) {
    result.entries.push_back({checked_key(name, false)});
  }
  return result;
}

Accepts takes_section(std::string_view prefix) {
  Words names = names_of(all_keys());
  std::erase_if(names, [&](const std::string& name) { return !name.starts_with(prefix); });
  return takes_keys(names.empty() ? Words{std::string(prefix)} : names);
}

Accepts takes_words(std::string_view key, const Words& words) {
  return words.empty() ? Accepts{} : with_entry({checked_key(key, true, words), words});
}

Accepts takes_words(std::string_view key, const Words& words, const std::string& refusal) {
  return {takes_words(key, words), provided(has_word(key, words), refusal)};
}

Accepts takes_any_word(std::string_view key) {
  return with_entry({checked_key(key, true)});
}

Accepts takes_any_graph() {
  Words keys;
  for (const Topology& topology : Topology::all()) {
    keys.insert(keys.end(), topology.keys.begin(), topology.keys.end());
  }
  std::erase(keys, "network.path_choice");  // It is no part of the graph.
  return {takes_any_word("network.topology"), takes_keys(keys)};
}

Accepts takes_traffic_files() {
  return {takes_any_word("traffic.format"), takes_any_word("traffic.row_sums"),
          takes_keys({"traffic.file", "traffic.columns", "traffic.address_base", "traffic.fetches",
                      "traffic.ticks_per_cycle", "traffic.tick_offset"})};
}

Accepts takes_path_choices() {
  return takes_words("network.path_choice", {"random", "hash", "adaptive", "processor", "first"});
}

Accepts takes_everything() {
  Accepts result;
  for (const Key& key : all_keys()) {
    result.entries.push_back({&key});
  }
  return result;
}

Accepts provided(Accepts::Check check) {
  Accepts result;
  result.checks.push_back(std::move(check));
  return result;
}

Accepts provided(const ScenarioTest& test, const std::string& refusal) {
  return provided([=](const Scenario& scenario) {
    return test(scenario) ? std::nullopt : std::optional(refusal);
  });
}

Accepts where(const ScenarioTest& test, Accepts part) {
  for (Accepts::Entry& entry : part.entries) {
    entry.where = [test, inner = entry.where](const Scenario& scenario) {
      return test(scenario) && (!inner || inner(scenario));
    };
  }
  for (Accepts::Check& check : part.checks) {
    check = [test, check](const Scenario& scenario) {
      return test(scenario) ? check(scenario) : std::nullopt;
    };
  }
  return part;
}

ScenarioTest has_word(std::string_view key, const Words& words) {
  return [words, field = &checked_key(key, true, words)->field](const Scenario& scenario) {
    return lists(words, to_label(field->get(scenario)));
  };
}

}  // namespace crosspoint
