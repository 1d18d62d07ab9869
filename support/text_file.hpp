#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/byte_reader.hpp"

namespace crosspoint {

/// The system's reason, if `path` cannot be opened to read. A pipe is left untouched.
std::optional<std::string> why_unreadable(const std::filesystem::path& path);

/// The sizes past which an unpacked file is refused, in MiB. A trace can be any size, but not its
/// lines.
inline constexpr std::size_t largest_scenario_mib = 4;
inline constexpr std::size_t largest_table_mib = 64;
inline constexpr std::size_t largest_matrix_mib = 512;

/// Reads a file of any size in pieces, with `\n` line ends and no byte-order mark. UTF-16 becomes
/// UTF-8; other bytes pass through. Throws InputError when the file cannot be read or is not text.
class TextReader {
 public:
  explicit TextReader(ByteReader bytes, std::size_t longest_line_mib = 4);

  const Origin& origin() const { return bytes_.origin(); }

  /// The next whole lines, or an empty text at the end of the file.
  std::string next_piece();
  /// All that is left, which may be as long as the longest line.
  std::string rest();

 private:
  enum class Encoding { bytes, utf16_little, utf16_big };

  bool at_end() const { return bytes_.peek().empty(); }
  void append_decoded(std::string block);

  ByteReader bytes_;
  std::size_t longest_line_mib_;
  Encoding encoding_ = Encoding::bytes;
  std::u16string half_pair_;  ///< The start of a character that the last block cut.
  std::string pending_;
  bool after_return_ = false;
};

/// The whole text of a file, decoded as TextReader does.
std::string read_text_file(const std::filesystem::path& path,
                           std::size_t largest_mib = largest_scenario_mib);

/// Takes the first line off `text`, and gives it without its end.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

/// `text` without the spaces, tabs and no-break spaces at either end.
std::string_view trimmed(std::string_view text);

}  // namespace crosspoint
