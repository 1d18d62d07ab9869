#include "scenario/keys/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/keys/synonyms.hpp"
#include "scenario/reading/fields.hpp"

namespace crosspoint {
namespace {

/// Cuts a long list short, since it would bury the complaint that quotes it.
std::string abridged(const std::string& text) {
  constexpr std::size_t longest = 60;
  const std::size_t comma = text.starts_with('[') ? text.find(", ", longest) : std::string::npos;
  return comma == std::string::npos ? text : text.substr(0, comma) + ", ...]";
}

}  // namespace

const Key* find_key(std::string_view name) {
  if (const Key* parameter = parameter_key(name)) {
    return parameter;
  }
  const auto found = std::ranges::find(all_keys(), name, &Key::name);
  return found == all_keys().end() ? nullptr : &*found;
}

const Key& key_named(const std::string& name, const Origin& origin) {
  if (const Key* key = find_key(name)) {
    return *key;
  }
  throw InputError(origin, fmt::format("unknown key {}; {}`crosspoint list keys` shows them all",
                                       name, did_you_mean(key_meant_by(name))));
}

Setting::Setting(const Key& key, Value value, Origin origin)
    : key_(&key), value_(std::move(value)), origin_(std::move(origin)) {
  try {
    if (Scenario scratch; !key.field.set(scratch, value_)) {
      const bool is_range = value_.find("from") != nullptr;
      throw error("is not allowed; it takes " + key.field.allowed +
                  (is_range ? ", and a range belongs under [sweep]" : ""));
    }
  } catch (const Complaint& complaint) {
    throw fault_inside(complaint.what());
  }
}

Value Setting::own_spelling() const {
  Scenario alone;
  apply(alone);
  return key_->field.get(alone);
}

InputError Setting::fault_inside(const std::string& complaint) const {
  return {origin_, fmt::format("{}: {}", key_->name, complaint)};
}

InputError Setting::error(const std::string& complaint) const {
  return {origin_, fmt::format("{} = {} {}", key_->name, abridged(to_toml(value_)), complaint)};
}

std::string describe(const Key& key, const Scenario& scenario) {
  return fmt::format("{} = {}", key.name, abridged(to_toml(key.field.get(scenario))));
}

std::string describe(const Scenario& scenario) {
  std::string text;
  for (const Key& key : all_keys()) {
    if (key.departs(scenario)) {
      text += fmt::format("{} = {}\n", key.name, to_toml(key.field.get(scenario)));
    }
  }
  return text;
}

}  // namespace crosspoint
