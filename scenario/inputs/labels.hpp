// The words at the edges of people's tables.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace crosspoint {

/// A column's heading without its decoration. "CoreID", "core_id" and "# core" have the name
/// "core".
struct Heading {
  explicit Heading(std::string_view cell);

  /// `names` are separated by spaces.
  bool is_one_of(std::string_view names) const;

  std::string name;  ///< In lower case, with its words joined.
  std::string unit;  ///< "ns" of "time (ns)" or "time_ns"; also "hex" and "dec".
};

/// Whether `word` is among the `words`, which are separated by spaces.
bool is_among(std::string_view word, std::string_view words);

/// Nothing unless all of `text` is such a number.
inline std::optional<std::uint64_t> digits_of(std::string_view text, int base = 10) {
  std::uint64_t number = 0;
  const auto parsed = std::from_chars(text.begin(), text.end(), number, base);
  return parsed.ec == std::errc{} && parsed.ptr == text.end() ? std::optional(number)
                                                              : std::nullopt;
}

inline bool has_hex_prefix(std::string_view text) {
  return text.size() > 1 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

/// Reads a decimal number, a hexadecimal one after 0x, or a real that is whole, as numeric tools
/// write them.
std::optional<std::uint64_t> whole_number_in(std::string_view cell);

/// A number alone, or after a word: 3, cpu3 or "bank 3".
struct NumberedLabel {
  std::string_view word;
  std::uint64_t number;
};
std::optional<NumberedLabel> numbered_label(std::string_view cell);

}  // namespace crosspoint
