#pragma once

#include <filesystem>
#include <istream>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "support/input_error.hpp"

namespace crosspoint {

/// Bytes that a program hands over in place of files, by the name that a scenario gives them.
using Attachments = std::map<std::string, std::shared_ptr<const std::string>>;

class Decompressor;

/// Reads a file, a pipe or an attachment in blocks, and unpacks gzip and xz on the way. Throws
/// InputError if that fails.
class ByteReader {
 public:
  static constexpr std::size_t block_size = 1U << 16U;

  /// With `attached` bytes, `path` only names them in messages.
  explicit ByteReader(const std::filesystem::path& path,
                      std::shared_ptr<const std::string> attached = {});
  ByteReader(ByteReader&&) noexcept;
  ~ByteReader();

  const Origin& origin() const { return origin_; }
  /// 0 for a pipe or a compressed file, whose size shows only as it is read.
  std::uintmax_t known_size() const { return known_size_; }
  /// What next_block() will give.
  std::string_view peek() const { return ahead_; }
  /// `block_size` bytes, or fewer at the end.
  std::string next_block();

  /// Throws if `bytes` of `what` are more than the limit.
  void check_size(std::uintmax_t bytes, std::size_t largest_mib, const char* what) const;

 private:
  std::string read_raw();
  std::string read_unpacked();

  Origin origin_;
  std::shared_ptr<const std::string> attached_;
  std::unique_ptr<std::istream> stream_;
  std::unique_ptr<Decompressor> decompressor_;
  std::uintmax_t known_size_ = 0;
  std::string packed_;
  std::size_t packed_used_ = 0;
  std::string ahead_;
};

}  // namespace crosspoint
