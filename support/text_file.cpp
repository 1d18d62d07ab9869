#include "support/text_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <utility>

namespace crosspoint {
namespace {

constexpr std::size_t block_size = 1U << 16U;

void check_size(std::uintmax_t bytes, std::size_t largest_mib, const char* what,
                const Origin& origin) {
  if (bytes > largest_mib << 20U) {
    throw InputError(origin,
                     fmt::format("{} is larger than the limit of {} MiB", what, largest_mib));
  }
}

/// Converts `block` to UTF-8, or gives nothing if it is damaged. If the block ends in the middle of
/// a surrogate pair, the first half stays in `units` for the next call.
std::optional<std::string> from_utf16(const std::string& block, bool big_endian,
                                      std::u16string& units) {
  for (std::size_t i = 0; i + 1 < block.size(); i += 2) {
    const unsigned first = static_cast<unsigned char>(block[i]);
    const unsigned second = static_cast<unsigned char>(block[i + 1]);
    units += static_cast<char16_t>(big_endian ? first << 8U | second : second << 8U | first);
  }
  const bool cut_pair = !units.empty() && units.back() >= 0xD800 && units.back() <= 0xDBFF;
  const std::size_t whole = units.size() - (cut_pair ? 1 : 0);
  try {
    const std::string text =
        boost::locale::conv::utf_to_utf<char>(units.substr(0, whole), boost::locale::conv::stop);
    units.erase(0, whole);
    return block.size() % 2 == 0 ? std::optional(text) : std::nullopt;
  } catch (const boost::locale::conv::conversion_error&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<std::string> why_unreadable(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0) {
    return std::generic_category().message(errno);
  }
  return std::filesystem::is_directory(path)
             ? std::optional(std::generic_category().message(EISDIR))
             : std::nullopt;
}

TextReader::TextReader(const std::filesystem::path& path, std::size_t longest_line_mib)
    : origin_{path}, longest_line_mib_(longest_line_mib), file_(path, std::ios::binary) {
  std::string block = read_block();
  if (block.starts_with("\xFF\xFE") || block.starts_with("\xFE\xFF")) {
    encoding_ = block[0] == '\xFE' ? Encoding::utf16_big : Encoding::utf16_little;
    block.erase(0, 2);
  } else if (block.starts_with("\xEF\xBB\xBF")) {
    block.erase(0, 3);
  }
  append_decoded(block);
}

std::string TextReader::read_block() {
  std::string block(block_size, '\0');
  if (!file_.read(block.data(), block_size) && !file_.eof()) {
    throw InputError(origin_, "cannot read the file: " + std::generic_category().message(errno));
  }
  block.resize(static_cast<std::size_t>(file_.gcount()));
  return block;
}

void TextReader::append_decoded(const std::string& block) {
  const auto text = encoding_ == Encoding::bytes
                        ? block
                        : from_utf16(block, encoding_ == Encoding::utf16_big, half_pair_);
  if (!text || (file_.eof() && !half_pair_.empty())) {
    throw InputError(origin_, "the file is marked as UTF-16 but is damaged; save it as UTF-8");
  }
  if (text->find('\0') != std::string::npos) {
    throw InputError(origin_, "this is not a text file; save it as UTF-8 text");
  }
  for (const char c : *text) {
    if (std::exchange(previous_, c) != '\r' || c != '\n') {
      pending_ += c == '\r' ? '\n' : c;
    }
  }
}

std::string TextReader::next_piece() {
  std::size_t searched = 0;
  while (!file_.eof() && pending_.find('\n', searched) == std::string::npos) {
    check_size(pending_.size(), longest_line_mib_, "a line", origin_);
    searched = pending_.size();
    append_decoded(read_block());
  }
  const std::size_t end = file_.eof() ? pending_.size() : pending_.rfind('\n') + 1;
  std::string piece = pending_.substr(0, end);
  pending_.erase(0, end);
  return piece;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t largest_mib) {
  TextReader reader(path, largest_mib);
  // A pipe has no size, so it is checked only as it is read.
  check_size(is_regular_file(path) ? file_size(path) : 0, largest_mib, "the file", {path});
  std::string text;
  for (std::string piece = reader.next_piece(); !piece.empty(); piece = reader.next_piece()) {
    text += piece;
    check_size(text.size(), largest_mib, "the file", {path});
  }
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
