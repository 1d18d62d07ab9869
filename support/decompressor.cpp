#include "support/decompressor.hpp"

#include <fmt/format.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <new>

namespace crosspoint {
namespace {

/// Runs one `step` of a stream, and moves `packed` and `room` past what it has read and written.
/// The streams of zlib and liblzma have the same members.
template <class Stream>
auto run_on(Stream& stream, std::string_view& packed, std::span<char>& room, const auto& step) {
  stream.next_in = reinterpret_cast<const unsigned char*>(packed.data());
  stream.avail_in = static_cast<unsigned>(packed.size());
  stream.next_out = reinterpret_cast<unsigned char*>(room.data());
  stream.avail_out = static_cast<unsigned>(room.size());
  const auto outcome = step();
  packed.remove_prefix(packed.size() - stream.avail_in);
  room = room.last(stream.avail_out);
  return outcome;
}

class Gzip final : public Decompressor {
 public:
  Gzip() {
    constexpr int with_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + with_gzip_header) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~Gzip() override { inflateEnd(&stream_); }

  State unpack(std::string_view& packed, std::span<char>& room) override {
    if (between_streams_ && packed.empty()) {
      return State::ended;
    }
    const int outcome = run_on(stream_, packed, room, [&] { return inflate(&stream_, 0); });
    between_streams_ = outcome == Z_STREAM_END;
    if (between_streams_) {
      inflateReset(&stream_);
    } else if (outcome != Z_OK) {
      return outcome == Z_BUF_ERROR ? State::cut_short : State::damaged;
    }
    return State::going;
  }

 private:
  z_stream stream_{};
  bool between_streams_ = false;
};

class Xz final : public Decompressor {
 public:
  Xz() {
    // A header can ask for 4 GiB. The strongest preset of xz needs 65 MiB.
    constexpr std::uint64_t most_memory = std::uint64_t{256} << 20U;
    if (lzma_stream_decoder(&stream_, most_memory, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  ~Xz() override { lzma_end(&stream_); }

  State unpack(std::string_view& packed, std::span<char>& room) override {
    const lzma_action action = packed.empty() ? LZMA_FINISH : LZMA_RUN;
    switch (run_on(stream_, packed, room, [&] { return lzma_code(&stream_, action); })) {
      case LZMA_OK:
        return State::going;
      case LZMA_STREAM_END:
        return State::ended;
      case LZMA_BUF_ERROR:
        return State::cut_short;
      case LZMA_MEMLIMIT_ERROR:
        return State::too_greedy;
      default:
        return State::damaged;
    }
  }

 private:
  lzma_stream stream_{};
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::for_file(std::string_view start, const Origin& origin) {
  if (start.starts_with("\x1F\x8B")) {
    return std::make_unique<Gzip>();
  }
  if (start.starts_with("\375\067zXZ")) {
    return std::make_unique<Xz>();
  }
  const bool is_bzip2 = start.starts_with("BZh") && start.find("1AY&SY") == 4;
  for (const auto& [is_it, name] : std::array{
           std::pair{is_bzip2, "a bzip2 file"},
           std::pair{start.starts_with("\x28\xB5\x2F\xFD"), "a zstd file"},
           std::pair{start.starts_with("PK\x03\x04"), "a zip archive, such as .xlsx or .npz"}}) {
    if (is_it) {
      throw InputError(origin, fmt::format("this is not a text file but {}; save what it holds as "
                                           "plain text, or compress that with gzip or xz",
                                           name));
    }
  }
  return nullptr;
}

}  // namespace crosspoint
