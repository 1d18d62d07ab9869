#include "scenario/inputs/labels.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/spreadsheet.hpp"

namespace crosspoint {
namespace {

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

bool is_letter(char c) {
  return is_capital(c) || (c >= 'a' && c <= 'z');
}

/// Splits at every sign, and before a capital that follows a small letter.
std::vector<std::string> words_of_heading(std::string_view cell) {
  std::vector<std::string> words;
  for (char previous = ' '; const char c : cell) {
    const auto is_in_word = [](char each) {
      return is_letter(each) || (each >= '0' && each <= '9');
    };
    if (is_in_word(c)) {
      if (!is_in_word(previous) || (is_capital(c) && !is_capital(previous))) {
        words.emplace_back();
      }
      words.back() += is_capital(c) ? static_cast<char>(c - 'A' + 'a') : c;
    }
    previous = c;
  }
  return words;
}

}  // namespace

[[gnu::noinline]] Heading::Heading(std::string_view cell) {
  const std::vector<std::string> words = words_of_heading(cell);
  for (const std::string& word : words) {
    if (words.size() > 1 && is_among(word, "fs ps ns us ms hex dec")) {
      unit = word;
    } else if (name.empty() || !is_among(word, "id index idx no nr num number cycles")) {
      name += word;
    }
  }
}

bool Heading::is_one_of(std::string_view names) const {
  return is_among(name, names);
}

bool is_among(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::string_view next = words.substr(0, words.find(' '));
    if (next == word) {
      return true;
    }
    words.remove_prefix(std::min(words.size(), next.size() + 1));
  }
  return false;
}

[[gnu::noinline]] std::optional<std::uint64_t> whole_number_in(std::string_view cell) {
  if (const auto number = has_hex_prefix(cell) ? digits_of(cell.substr(2), 16) : digits_of(cell)) {
    return number;
  }
  constexpr double largest_exact = 0x1p53;
  const auto real = Spreadsheet::number(cell);
  const bool whole = real && *real >= 0 && *real < largest_exact && *real == std::floor(*real) &&
                     !cell.ends_with('%');
  return whole ? std::optional(static_cast<std::uint64_t>(*real)) : std::nullopt;
}

[[gnu::noinline]] std::optional<NumberedLabel> numbered_label(std::string_view cell) {
  if (const auto number = whole_number_in(cell)) {
    return {{"", *number}};
  }
  const std::string_view word = cell.substr(0, cell.find_first_of("0123456789"));
  const auto number = digits_of(cell.substr(word.size()));
  if (!number || !is_letter(cell.front())) {
    return std::nullopt;
  }
  return {{word, *number}};
}

}  // namespace crosspoint
