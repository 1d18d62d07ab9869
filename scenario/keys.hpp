// The keys of a scenario. Each is declared once, in keys.cpp.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "crosspoint/scenario/input_error.hpp"
#include "crosspoint/scenario/scenario.hpp"
#include "crosspoint/scenario/value.hpp"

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
};

struct Key {
  std::string name;
  Field field;
  std::string help;  ///< Names the unit, where there is one.
  Condition applies;
  bool required = false;  ///< Has no default, so must be given wherever it applies.
};

const std::vector<Key>& all_keys();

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

  /// An error that quotes this setting and goes on with `complaint`.
  InputError error(const std::string& complaint) const;

 private:
  const Key* key_;
  Value value_;
  Origin origin_;
};

/// Of two settings of one key, the later counts.
using Settings = std::vector<Setting>;

/// `key = value` for every key that applies and is not at its default, a line each.
std::string describe(const Scenario& scenario);

}  // namespace crosspoint
