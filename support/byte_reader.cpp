#include "support/byte_reader.hpp"

#include <fmt/format.h>

#include <boost/interprocess/streams/bufferstream.hpp>
#include <cerrno>
#include <fstream>
#include <utility>

#include "support/decompressor.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {

ByteReader::ByteReader(const std::filesystem::path& path,
                       std::shared_ptr<const std::string> attached)
    : origin_{path}, attached_(std::move(attached)) {
  if (attached_) {
    stream_ =
        std::make_unique<boost::interprocess::ibufferstream>(attached_->data(), attached_->size());
  } else {
    stream_ = std::make_unique<std::ifstream>(path, std::ios::binary);
  }
  ahead_ = read_raw();
  decompressor_ = Decompressor::for_file(ahead_, origin_);
  if (decompressor_) {
    packed_ = std::move(ahead_);
    ahead_ = read_unpacked();
  } else if (!attached_ && is_regular_file(path)) {
    known_size_ = file_size(path);
  }
}

ByteReader::ByteReader(ByteReader&&) noexcept = default;
ByteReader::~ByteReader() = default;

std::string ByteReader::next_block() {
  throw_if_cancelled();
  if (ahead_.size() < block_size) {
    return std::exchange(ahead_, {});
  }
  return std::exchange(ahead_, decompressor_ ? read_unpacked() : read_raw());
}

void ByteReader::check_size(std::uintmax_t bytes, std::size_t largest_mib, const char* what) const {
  if (bytes > largest_mib << 20U) {
    throw InputError(origin_, fmt::format("{} is larger than the limit of {} MiB{}", what,
                                          largest_mib, decompressor_ ? " when unpacked" : ""));
  }
}

std::string ByteReader::read_raw() {
  std::string block(block_size, '\0');
  if (!stream_->read(block.data(), block_size) && !stream_->eof()) {
    throw InputError(origin_, "cannot read the file: " + std::generic_category().message(errno));
  }
  block.resize(static_cast<std::size_t>(stream_->gcount()));
  return block;
}

std::string ByteReader::read_unpacked() {
  using State = Decompressor::State;
  std::string block(block_size, '\0');
  std::span<char> room = block;
  State state = State::going;
  while (state == State::going && !room.empty()) {
    if (packed_used_ == packed_.size()) {
      packed_ = read_raw();
      packed_used_ = 0;
    }
    std::string_view rest = std::string_view(packed_).substr(packed_used_);
    state = decompressor_->unpack(rest, room);
    packed_used_ = packed_.size() - rest.size();
  }
  if (state == State::too_greedy) {
    throw InputError(origin_, "unpacking needs more than the limit of 256 MiB; use xz -9 or lower");
  }
  if (state == State::damaged || state == State::cut_short) {
    throw InputError(origin_, fmt::format("the compressed file is {}",
                                          state == State::damaged ? "damaged" : "cut short"));
  }
  block.resize(block_size - room.size());
  return block;
}

}  // namespace crosspoint
