#include "crosspoint/scenario/text_file.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <fstream>

#include "crosspoint/scenario/input_error.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t largest_file_mib = 512;

std::string read_bytes(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (file) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
    if (bytes.size() > largest_file_mib << 20U) {
      throw InputError({path}, fmt::format("the file is larger than {} MiB", largest_file_mib));
    }
  }
  if (!file.eof()) {
    throw InputError({path}, "cannot read the file: " + std::generic_category().message(errno));
  }
  return bytes;
}

std::string from_utf16(std::string_view bytes, bool big_endian, const Origin& origin) {
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const unsigned first = static_cast<unsigned char>(bytes[i]);
    const unsigned second = static_cast<unsigned char>(bytes[i + 1]);
    units += static_cast<char16_t>(big_endian ? first << 8U | second : second << 8U | first);
  }
  try {
    if (bytes.size() % 2 == 0) {
      return boost::locale::conv::utf_to_utf<char>(units, boost::locale::conv::stop);
    }
  } catch (const boost::locale::conv::conversion_error&) {
    // Reported below, like a character cut in half.
  }
  throw InputError(origin, "the file is marked as UTF-16 but is damaged; save it as UTF-8");
}

std::string decoded(std::string bytes, const Origin& origin) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return from_utf16(std::string_view(bytes).substr(2), bytes[0] == '\xFE', origin);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) {
    bytes.erase(0, 3);
  }
  return bytes;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  char previous = '\0';
  for (const char c : text) {
    if (c != '\n' || previous != '\r') {
      text[kept++] = c == '\r' ? '\n' : c;
    }
    previous = c;
  }
  text.resize(kept);
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path) {
  std::string text = decoded(read_bytes(path), {path});
  if (text.find('\0') != std::string::npos) {
    throw InputError({path}, "this is not a text file; save it as UTF-8 text");
  }
  unify_line_ends(text);
  return text;
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = std::string_view::npos; text.size() != before;) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\xC2\xA0"}) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    }
  }
  return text;
}

}  // namespace crosspoint
