#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

#include "crosspoint/scenario/input_error.hpp"

namespace crosspoint {

/// The system's reason, if `path` cannot be opened to read. A pipe is left untouched.
std::optional<std::string> why_unreadable(const std::filesystem::path& path);

/// Reads a file of any size in pieces, with `\n` line ends and no byte-order mark. UTF-16 becomes
/// UTF-8; other bytes pass through. Throws InputError when the file cannot be read or is not text.
class TextReader {
 public:
  explicit TextReader(const std::filesystem::path& path);

  /// The next lines, whole. Empty at the end.
  std::string next_piece();

 private:
  enum class Encoding { bytes, utf16_little, utf16_big };

  std::string read_block();
  void append_decoded(const std::string& block);

  Origin origin_;
  std::ifstream file_;
  Encoding encoding_ = Encoding::bytes;
  std::u16string half_pair_;  ///< The start of a character that the last block cut.
  std::string pending_;
  char previous_ = '\0';
};

/// All of a file, as TextReader gives it.
std::string read_text_file(const std::filesystem::path& path);

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trimmed(std::string_view text);

}  // namespace crosspoint
