// A scenario file as written: its settings, sweeps and cases, each value checked against its key.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "scenario/keys/keys.hpp"
#include "support/byte_reader.hpp"

namespace crosspoint {

inline constexpr std::size_t most_points = 100'000;

/// The values that one key takes in turn; never empty.
struct Sweep {
  Settings values;

  const Key& key() const { return values.front().key(); }
};

struct Case {
  std::string name;
  Settings settings;
};

/// A value as it was written, which the code that uses it has yet to check.
struct Written {
  Value value;
  Origin origin;
};

struct Document {
  std::string title;
  std::vector<std::string> measures;  ///< The measures to show in the table; empty if not given.
  Settings settings;
  std::vector<Sweep> sweeps;  ///< In the order written; the last varies fastest.
  std::vector<Case> cases;
  /// The keys of [search] by their full names, unchecked. The search reads and checks them.
  std::map<std::string, Written> search;
  Attachments attachments;
};

/// Parses TOML text. Errors are InputErrors that name `file_name` and the line.
Document parse_document(std::string_view text, const std::string& file_name);

/// Applies `KEY=VALUE` or `sweep.KEY=VALUES`, which replaces all that the document says of the key.
/// The value is TOML or a bare word; without one, the key is left out.
void apply_override(Document& document, const std::string& assignment);

/// The values of a list or a range, each checked against `key`.
Sweep sweep_over(const Key& key, const Written& values);

/// Removes all that the document says of `key`, and gives the place of its sweep, if it had one.
std::size_t forget(Document& document, const Key& key);

/// Parses one TOML value. Anything else is taken as a bare word.
Value parse_value(std::string_view text, const Origin& origin);

/// Parses any TOML text into a table.
Value parse_table(std::string_view text, const std::string& file_name);

}  // namespace crosspoint
