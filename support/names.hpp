// Matching the names that people type against the names that exist.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/lists.hpp"

namespace crosspoint {

/// `name` trimmed, in lower case, and with `joint` for each `-`, `_` and space.
std::string folded(std::string_view name, char joint = '-');

/// `text` with a capital for its first letter.
std::string capitalised(std::string text);

/// Whether two names differ only in case, in outer spaces, or in `-` against `_` or a space.
bool same_name(std::string_view a, std::string_view b);

/// The candidate that `name` misspells or cuts short. Empty unless one is clearly the nearest,
/// since a wrong suggestion is worse than none.
std::optional<std::string> nearest_name(std::string_view name,
                                        const std::vector<std::string>& candidates);

/// "did you mean NAME? ", or nothing.
std::string did_you_mean(const std::optional<std::string>& name);

/// The last part of a dotted key, or the whole key if several of `keys` end in that part.
std::string short_key(const std::string& key, const std::vector<std::string>& keys);

/// "a, b and c", if `conjunction` is "and". Semicolons part names that have commas.
std::string enumerated(const std::vector<std::string>& names, std::string_view conjunction);
/// The names as a choice: "a, b or c".
inline std::string alternatives(const std::vector<std::string>& names) {
  return enumerated(names, "or");
}

/// "1 request" or "2 requests".
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

/// The `name` of each item.
std::vector<std::string> names_of(const auto& items) {
  return mapped(items, [](const auto& item) { return std::string(item.name); });
}

}  // namespace crosspoint
