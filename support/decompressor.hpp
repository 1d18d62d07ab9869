#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "support/input_error.hpp"

namespace crosspoint {

/// Unpacks one compressed file, which may be several streams in a row.
class Decompressor {
 public:
  /// Null if `start` is not that of a compressed file. Throws InputError for a method other than
  /// gzip and xz.
  static std::unique_ptr<Decompressor> for_file(std::string_view start, const Origin& origin);

  Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  virtual ~Decompressor() = default;

  enum class State { going, ended, damaged, cut_short, too_greedy };

  /// Takes from the front of `packed` and fills the front of `room`, and shortens both by as much.
  /// `packed` is empty at the end of the file.
  virtual State unpack(std::string_view& packed, std::span<char>& room) = 0;
};

}  // namespace crosspoint
