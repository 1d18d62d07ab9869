#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace crosspoint {

/// The text of a file with `\n` line ends and no byte-order mark. UTF-16 becomes UTF-8; other
/// bytes pass through. Throws InputError when the file cannot be read or is not text.
std::string read_text_file(const std::filesystem::path& path);

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trimmed(std::string_view text);

}  // namespace crosspoint
