// The keys of a scenario. Each is declared once; key_table.hpp says where.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"
#include "support/input_error.hpp"
#include "support/value.hpp"

namespace crosspoint {

/// When a key has an effect.
struct Condition {
  std::string text;  ///< Completes "it applies ..."; empty for always.
  std::function<bool(const Scenario&)> holds = [](const Scenario&) { return true; };
};

/// How a key reaches its member of the scenario.
struct Field {
  std::string allowed;                               ///< Completes "it takes ...".
  std::function<bool(Scenario&, const Value&)> set;  ///< False for a value that is not allowed.
  std::function<Value(const Scenario&)> get;
  std::function<bool(const Scenario&)> is_default;
  std::vector<std::string> words;  ///< All values, if the key is a choice among words.
};

struct Key {
  std::string name;
  Field field;
  std::string help;  ///< Names the unit, where there is one.
  Condition applies;
  bool required = false;  ///< Has no default, so must be given wherever it applies.

  /// Whether the key applies to the scenario and has a value other than its default.
  bool departs(const Scenario& scenario) const {
    return (required || !field.is_default(scenario)) && applies.holds(scenario);
  }
};

const std::vector<Key>& all_keys();

/// The key `machine.parameters.NAME` for any NAME, which is made when first asked for; else null.
const Key* parameter_key(std::string_view name);

/// Null for an unknown name.
const Key* find_key(std::string_view name);

/// Throws InputError for an unknown name, suggesting the nearest key.
const Key& key_named(const std::string& name, const Origin& origin);

/// A key with a value that it allows, and where the user wrote it.
class Setting {
 public:
  /// Throws InputError when the key does not allow the value.
  Setting(const Key& key, Value value, Origin origin);

  const Key& key() const { return *key_; }
  const Value& value() const { return value_; }
  const Origin& origin() const { return origin_; }
  void apply(Scenario& scenario) const { key_->field.set(scenario, value_); }
  /// The value as the key writes it: "turn-back" for "Turn_Back".
  Value own_spelling() const;

  /// An error that quotes this setting and goes on with `complaint`.
  InputError error(const std::string& complaint) const;
  /// An error that names only the key, for a value too large to quote.
  InputError fault_inside(const std::string& complaint) const;

 private:
  const Key* key_;
  Value value_;
  Origin origin_;
};

/// Of two settings of one key, the later counts.
using Settings = std::vector<Setting>;

/// The setting in force for each key that was given.
using Given = std::map<std::string, const Setting*>;

/// `key = value`, abridged if long.
std::string describe(const Key& key, const Scenario& scenario);

/// `key = value` for every key that departs from its default, a line each.
std::string describe(const Scenario& scenario);

}  // namespace crosspoint
