#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "support/input_error.hpp"

namespace crosspoint {

/// Whether `cell` could be an address in one base or the other.
bool could_be_address(std::string_view cell);
/// Whether it has no 0x, and yet can only be hexadecimal. 1e3 could be a thousand.
bool is_bare_hexadecimal(std::string_view cell);

/// Reads the addresses of a trace. After 0x they are hexadecimal. For the others the user, the
/// format or the first lines settle the base, and an address that contradicts that is refused.
class AddressReader {
 public:
  explicit AddressReader(std::optional<std::uint64_t> given_base) : given_(given_base) {}

  /// `known` is the base that the file's format or header gives, and `sample` its first addresses.
  void begin_file(std::optional<std::uint64_t> known, const std::vector<std::string>& sample);
  /// Nothing if it is no address at all. Throws InputError if its base is in doubt.
  std::optional<std::uint64_t> read(std::string_view cell, const Origin& origin);

  /// "hexadecimal" or "decimal", for the addresses without 0x; empty if there were none.
  std::string_view bare_base() const;

 private:
  std::optional<std::uint64_t> given_;
  std::optional<std::uint64_t> base_;     ///< Of this file; decimal is presumed without one.
  std::optional<std::uint64_t> guessed_;  ///< For the files so far that did not say.
  bool has_bare_ = false;
};

}  // namespace crosspoint
