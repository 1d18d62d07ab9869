#include "support/text_file.hpp"

#include <unistd.h>

#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <utility>

namespace crosspoint {
namespace {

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

TextReader::TextReader(ByteReader bytes, std::size_t longest_line_mib)
    : bytes_(std::move(bytes)), longest_line_mib_(longest_line_mib) {
  std::string block = bytes_.next_block();
  if (block.starts_with("\xFF\xFE") || block.starts_with("\xFE\xFF")) {
    encoding_ = block[0] == '\xFE' ? Encoding::utf16_big : Encoding::utf16_little;
    block.erase(0, 2);
  } else if (block.starts_with("\xEF\xBB\xBF")) {
    block.erase(0, 3);
  }
  append_decoded(std::move(block));
}

void TextReader::append_decoded(std::string block) {
  const auto text = encoding_ == Encoding::bytes
                        ? std::move(block)
                        : from_utf16(block, encoding_ == Encoding::utf16_big, half_pair_);
  if (!text || (at_end() && !half_pair_.empty())) {
    throw InputError(bytes_.origin(),
                     "the file is marked as UTF-16 but is damaged; save it as UTF-8");
  }
  if (text->find('\0') != std::string::npos) {
    throw InputError(bytes_.origin(), "this is not a text file; save it as UTF-8 text");
  }
  for (std::string_view rest = *text; !rest.empty();) {
    rest.remove_prefix(std::exchange(after_return_, false) && rest.front() == '\n' ? 1 : 0);
    const std::string_view run = rest.substr(0, rest.find('\r'));
    after_return_ = run.size() < rest.size();
    pending_.append(run).append(after_return_ ? 1 : 0, '\n');
    rest.remove_prefix(run.size() + (after_return_ ? 1 : 0));
  }
}

std::string TextReader::next_piece() {
  std::size_t searched = 0;
  while (!at_end() && pending_.find('\n', searched) == std::string::npos) {
    bytes_.check_size(pending_.size(), longest_line_mib_, "a line");
    searched = pending_.size();
    append_decoded(bytes_.next_block());
  }
  const std::size_t end = at_end() ? pending_.size() : pending_.rfind('\n') + 1;
  std::string piece = std::exchange(pending_, pending_.substr(end));
  piece.resize(end);
  return piece;
}

std::string TextReader::rest() {
  bytes_.check_size(bytes_.known_size(), longest_line_mib_, "the file");
  while (!at_end()) {
    append_decoded(bytes_.next_block());
    bytes_.check_size(pending_.size(), longest_line_mib_, "the file");
  }
  return std::exchange(pending_, {});
}

std::string read_text_file(const std::filesystem::path& path, std::size_t largest_mib) {
  return TextReader(ByteReader(path), largest_mib).rest();
}

std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](char c) { return static_cast<signed char>(c) > ' '; };
  if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) [[likely]] {
    return text;
  }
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
