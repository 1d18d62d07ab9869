#include "scenario/inputs/traces/trace_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "scenario/inputs/traces/recognition.hpp"
#include "support/spreadsheet.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// Keeps a file's text while it is short enough, and else its size and checksum.
class Transcript {
 public:
  explicit Transcript(std::size_t room) : room_(room) {}

  void add(const std::string& piece) {
    size_ += piece.size();
    checksum_ = crc32_z(checksum_, reinterpret_cast<const Bytef*>(piece.data()), piece.size());
    text_.append(piece, 0, size_ <= room_ ? piece.size() : 0);
  }

  std::string text() && {
    return size_ <= room_ ? std::move(text_)
                          : fmt::format("{}{} bytes of text with the CRC-32 {:08x}.\n",
                                        omitted_text_mark, size_, checksum_);
  }

 private:
  std::size_t room_;
  std::size_t size_ = 0;
  uLong checksum_ = 0;
  std::string text_;
};

void refuse_binary_trace(const ByteReader& bytes) {
  const std::string_view start = bytes.peek();
  if (start.starts_with("gem5") && start.size() > 5 && start[5] == '\n') {
    throw InputError(bytes.origin(),
                     "this is gem5's binary packet trace; make it text with gem5's "
                     "util/decode_packet_trace.py");
  }
}

/// Enough lines to tell the format by, even after a long comment.
std::string first_lines(TextReader& reader) {
  constexpr std::size_t enough_rows = 100;
  constexpr std::size_t longest = std::size_t{4} << 20U;
  std::string start;
  for (std::size_t rows = 0; rows < enough_rows;) {
    const std::string piece = reader.next_piece();
    if (piece.empty()) {
      break;
    }
    start += piece;
    for (Spreadsheet sheet(piece); rows < enough_rows && sheet.advance();) {
      ++rows;
    }
    if (start.size() > longest && rows > 0) {
      break;
    }
    if (start.size() > longest) {
      throw InputError(reader.origin(),
                       "the comments before the first request are larger than the limit of 4 MiB");
    }
  }
  return start;
}

}  // namespace

TraceFile read_trace(std::size_t files, const std::function<ByteReader(std::size_t)>& open,
                     const Traffic& traffic) {
  constexpr std::size_t longest_kept = std::size_t{16} << 20U;
  TraceBuilder builder(traffic);
  FormatFinder formats(traffic, builder);
  std::vector<std::string> texts;
  while (texts.size() < files) {
    ByteReader bytes = open(texts.size());
    refuse_binary_trace(bytes);
    builder.open_file(bytes.origin());
    TextReader text(std::move(bytes));
    Transcript transcript(longest_kept / files);
    std::string piece = first_lines(text);
    const auto reader = formats.reader_for(piece);
    for (; !piece.empty(); piece = text.next_piece()) {
      transcript.add(piece);
      if (reader) {
        reader->read(piece);
      }
    }
    texts.push_back(std::move(transcript).text());
  }
  TraceFile file = std::move(builder).finish();
  file.texts = std::move(texts);
  return file;
}

}  // namespace crosspoint
