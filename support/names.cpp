#include "support/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// Levenshtein's distance, a row at a time.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string_view last_part(std::string_view name) {
  return name.substr(name.rfind('.') + 1);
}

}  // namespace

std::string folded(std::string_view name, char joint) {
  std::string result(trimmed(name));
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') {
      c = static_cast<char>(c - 'A' + 'a');
    } else if (c == '-' || c == '_' || c == ' ') {
      c = joint;
    }
  }
  return result;
}

std::string capitalised(std::string text) {
  if (!text.empty()) {
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  }
  return text;
}

bool same_name(std::string_view a, std::string_view b) {
  return folded(a) == folded(b);
}

std::optional<std::string> nearest_name(std::string_view name,
                                        const std::vector<std::string>& candidates) {
  const std::string typed = folded(name);
  std::optional<std::string> nearest;
  std::size_t shortest = std::max<std::size_t>(2, typed.size() / 2) + 1;
  for (const std::string& candidate : candidates) {
    const std::string known = folded(candidate);
    if (constexpr std::size_t longest_ratio = 20; typed.size() > longest_ratio * known.size()) {
      continue;  // So long a name is no misspelling, and would be slow to compare.
    }
    // The right word in the wrong section, or in none, counts as two wrong letters.
    const std::size_t distance = std::min(
        edit_distance(typed, known), 2 * edit_distance(last_part(typed), last_part(known)) + 2);
    if (distance < shortest) {
      shortest = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string short_key(const std::string& key, const std::vector<std::string>& keys) {
  const bool ambiguous = std::ranges::count(keys, last_part(key), last_part) > 1;
  return ambiguous ? key : std::string(last_part(key));
}

std::string enumerated(const std::vector<std::string>& names, std::string_view conjunction) {
  if (names.size() < 2) {
    return names.empty() ? "" : names.front();
  }
  const bool nested = std::ranges::any_of(
      names, [](const std::string& name) { return name.find(',') != std::string::npos; });
  return fmt::format("{} {} {}", fmt::join(names.begin(), names.end() - 1, nested ? "; " : ", "),
                     conjunction, names.back());
}

}  // namespace crosspoint
