#include "scenario/inputs/traces/address_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/labels.hpp"

namespace crosspoint {
namespace {

bool is_padded(std::string_view cell) {
  return cell.size() > 1 && cell.front() == '0' && digits_of(cell, 16);
}

[[noreturn, gnu::noinline]] void refuse_address(std::string_view cell, const Origin& origin) {
  throw InputError(origin, fmt::format("the address {} may be hexadecimal, but the first lines do "
                                       "not show it; set traffic.address_base to 16 or 10",
                                       cell));
}

/// As %g and spreadsheets print a large number: 2.14748e+09 has lost its last four digits.
[[gnu::noinline]] void check_not_rounded(std::string_view cell, const Origin& origin) {
  const std::size_t mark = cell.find_first_of("eE");
  const auto number = whole_number_in(cell);
  const auto digits =
      std::ranges::count_if(cell.substr(0, mark), [](char c) { return c >= '0' && c <= '9'; });
  constexpr std::uint64_t shortened_from = 1'000'000;
  if (mark != std::string_view::npos && number >= shortened_from &&
      digits < std::ssize(std::to_string(*number))) {
    throw InputError(
        origin,
        fmt::format("the address {} may have lost its last digits; write addresses in full", cell));
  }
}

}  // namespace

bool could_be_address(std::string_view cell) {
  return digits_of(cell, 16) || whole_number_in(cell);
}

bool is_bare_hexadecimal(std::string_view cell) {
  return digits_of(cell, 16) && !digits_of(cell) && (is_padded(cell) || !whole_number_in(cell));
}

void AddressReader::begin_file(std::optional<std::uint64_t> known,
                               const std::vector<std::string>& sample) {
  base_ = given_ ? given_ : known;
  // A short file of a set can lack letters by chance, so the first to have addresses decides.
  if (!base_ && !guessed_ && std::ranges::any_of(sample, is_bare_hexadecimal)) {
    guessed_ = 16;
  }
  if (!base_ && guessed_ == 16U) {
    base_ = 16;
  }
}

[[gnu::flatten]] std::optional<std::uint64_t> AddressReader::read(std::string_view cell,
                                                                  const Origin& origin) {
  if (has_hex_prefix(cell)) {
    return digits_of(cell.substr(2), 16);
  }
  has_bare_ = has_bare_ || cell.size() > 1;
  if (base_ == 16U) {
    return digits_of(cell, 16);
  }
  const auto decimal = digits_of(cell);
  if (!base_ && (decimal ? is_padded(cell) : digits_of(cell, 16).has_value())) {
    refuse_address(cell, origin);
  }
  if (!base_ && has_bare_) {
    guessed_ = 10;
  }
  if (decimal) {
    return decimal;
  }
  check_not_rounded(cell, origin);
  return whole_number_in(cell);
}

std::string_view AddressReader::bare_base() const {
  if (!has_bare_) {
    return "";
  }
  return base_ == 16U ? "hexadecimal" : "decimal";
}

}  // namespace crosspoint
