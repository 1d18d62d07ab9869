// The keys of a scenario. Each is declared once; key_table.hpp says where.
#pragma once

#include <functional>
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
  std::string allowed;
  std::function<bool(Scenario&, const Value&)> set;  ///< False for a value that is not allowed.
  std::function<Value(const Scenario&)> get;
  std::function<bool(const Scenario&)> is_default;
};

struct Key {
  std::string name;
  Field field;
  std::string help;  ///< Names the unit, where there is one.
  Condition applies;
  bool required = false;  ///< Has no default, so must be given wherever it applies.

  /// Whether it applies and has a value of its own.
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
  /// The same for a value too large to quote.
  InputError fault_inside(const std::string& complaint) const;

 private:
  const Key* key_;
  Value value_;
  Origin origin_;
};

/// Of two settings of one key, the later counts.
using Settings = std::vector<Setting>;

/// The first key that departs from its default and is not among `names`, in which "run." stands for
/// a whole section; or null. Engines and models list the keys that they know, so that a new key is
/// never silently ignored by an old one.
const Key* first_key_beyond(const Scenario& scenario, const std::vector<std::string_view>& names);

/// `key = value`, abridged if long.
std::string describe(const Key& key, const Scenario& scenario);

/// `key = value` for every key that departs from its default, a line each.
std::string describe(const Scenario& scenario);

}  // namespace crosspoint
