#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace crosspoint {

/// What a key can be set to, before the key has checked it.
struct Value {
  struct Entry;
  using List = std::vector<Value>;
  using Table = std::vector<Entry>;
  std::variant<std::string, std::int64_t, double, bool, List, Table> data;

  /// Whole numbers and reals stand in for each other: `1` is `1.0`, and `1e5` is `100000`.
  std::optional<double> number() const;
  std::optional<std::int64_t> whole_number() const;
  const std::string* text() const { return std::get_if<std::string>(&data); }
  const List* list() const { return std::get_if<List>(&data); }

  const Table* table() const { return std::get_if<Table>(&data); }
  /// Null unless this is a table with that entry.
  const Value* find(std::string_view name) const;

  bool operator==(const Value& other) const;
};

struct Value::Entry {
  std::string name;
  Value value;
};

/// `number` rounded to `digits` significant decimal digits.
double rounded(double number, int digits);

/// The value as a scenario file would spell it.
std::string to_toml(const Value& value);

/// Like to_toml(), but a string goes without quotes.
std::string to_label(const Value& value);

}  // namespace crosspoint
