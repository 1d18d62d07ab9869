#include "support/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// The letters to add, drop or replace, or the neighbours to swap, that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// The slips that turn `known` into `typed`, if they are so few that it is still the same word.
std::optional<std::size_t> slips_between(std::string_view typed, std::string_view known) {
  const std::size_t longer = std::max(typed.size(), known.size());
  const std::size_t most = (longer >= 3 ? 1 : 0) + (longer >= 8 ? 1 : 0);
  if (longer - std::min(typed.size(), known.size()) > most) {
    return std::nullopt;
  }
  const std::size_t slips = edit_distance(typed, known);
  return slips <= most ? std::optional(slips) : std::nullopt;
}

std::string_view last_part(std::string_view name) {
  return name.substr(name.rfind('.') + 1);
}

std::string_view section_of(std::string_view name) {
  return name.substr(0, name.size() - last_part(name).size());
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
  const std::string_view word = last_part(typed);
  std::vector<std::pair<std::size_t, std::string>> close;
  for (const std::string& candidate : candidates) {
    const std::string known = folded(candidate);
    constexpr std::size_t shortest_stem = 4;
    const bool is_cut_short = word.size() >= shortest_stem && last_part(known).starts_with(word);
    const auto slips = slips_between(word, last_part(known));
    const bool in_section = slips_between(section_of(typed), section_of(known)).has_value();
    // The ranks are: slips, the right word in another section or in none, and a word cut short.
    if (slips && (in_section || *slips == 0 || section_of(typed).empty())) {
      close.emplace_back(*slips + (in_section ? 0 : 3), candidate);
    } else if (in_section && is_cut_short) {
      close.emplace_back(6, candidate);
    }
  }
  std::ranges::sort(close);
  const bool is_clear = close.size() == 1 || (close.size() > 1 && close[0].first < close[1].first);
  return is_clear ? std::optional(close.front().second) : std::nullopt;
}

std::string did_you_mean(const std::optional<std::string>& name) {
  return name ? "did you mean " + *name + "? " : "";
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
