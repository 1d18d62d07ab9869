// NumPy's binary format: a mark, a version, a Python dictionary as the header, and the raw numbers.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/matrices/formats.hpp"
#include "support/system/cancellation.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

std::uint64_t unsigned_in(std::string_view bytes, bool is_big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    bits = bits << 8U |
           static_cast<unsigned char>(bytes[is_big_endian ? index : bytes.size() - 1 - index]);
  }
  return bits;
}

/// What stands between the first `open` after `key` and the next `close`.
std::string_view entry_of(std::string_view header, std::string_view key, char open, char close) {
  const std::size_t place = header.find(key);
  const std::size_t start =
      place == std::string_view::npos ? place : header.find(open, place + key.size());
  if (start == std::string_view::npos) {
    return "";
  }
  header.remove_prefix(start + 1);
  return trimmed(header.substr(0, header.find(close)));
}

struct NpyArray {
  NpyArray(std::string_view bytes, const Origin& origin) {
    constexpr std::size_t mark_and_version = 8;
    const std::size_t length_bytes = bytes.size() > 6 && bytes[6] == 1 ? 2 : 4;
    bytes.remove_prefix(std::min(bytes.size(), mark_and_version));
    const std::size_t length = unsigned_in(bytes.substr(0, length_bytes), false);
    if (bytes.size() < length_bytes + length) {
      throw InputError(origin, "the header of this .npy file is cut short");
    }
    const std::string_view header = bytes.substr(length_bytes, length);
    data = bytes.substr(length_bytes + length);
    type = entry_of(header, "'descr':", '\'', '\'');
    by_columns = entry_of(header, "'fortran_order'", ':', ',') == "True";
    if (type.size() != 3 || !is_among(type.substr(1), "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8")) {
      throw InputError(
          origin, fmt::format("this array has the type {:?}; save it with astype(float)", type));
    }
    read_shape(entry_of(header, "'shape'", '(', ')'), origin);
  }

  std::size_t item_size() const { return static_cast<std::size_t>(type[2] - '0'); }

  void read_shape(std::string_view shape, const Origin& origin) {
    const std::size_t comma = shape.find(',');
    rows = digits_of(trimmed(shape.substr(0, comma))).value_or(0);
    columns = comma == std::string_view::npos
                  ? 0
                  : digits_of(trimmed(shape.substr(comma + 1))).value_or(0);
    if (rows == 0 || columns == 0) {
      throw InputError(
          origin,
          fmt::format("this array has the shape {:?}, but a matrix has rows and columns", shape));
    }
    if (rows > data.size() || columns > data.size() ||
        rows * columns * item_size() != data.size()) {
      throw InputError(
          origin, fmt::format("this array of {} by {} has {} bytes of data, so it is damaged", rows,
                              columns, data.size()));
    }
  }

  double at(std::size_t row, std::size_t column) const {
    const std::size_t index = by_columns ? column * rows + row : row * columns + column;
    const std::uint64_t bits =
        unsigned_in(data.substr(index * item_size(), item_size()), type[0] == '>');
    if (type[1] == 'f') {
      return item_size() == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                              : std::bit_cast<double>(bits);
    }
    const std::size_t spare = 64 - 8 * item_size();
    return type[1] == 'i' ? static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare)
                          : static_cast<double>(bits);
  }

  std::string_view data;
  std::string_view type;  ///< Byte order, kind and size, as in "<f8".
  bool by_columns = false;
  std::size_t rows = 0;
  std::size_t columns = 0;
};

}  // namespace

std::string npy_as_text(std::string_view bytes, const Origin& origin) {
  const NpyArray array(bytes, origin);
  std::string text = "[";
  for (std::size_t row = 0; row < array.rows; ++row) {
    throw_if_cancelled();
    for (std::size_t column = 0; column < array.columns; ++column) {
      fmt::format_to(std::back_inserter(text), "{}{}", column == 0 ? '[' : ',',
                     array.at(row, column));
      if (text.size() > largest_matrix_mib << 20U) {
        throw InputError(origin,
                         fmt::format("as text, the array is larger than the limit of {} MiB",
                                     largest_matrix_mib));
      }
    }
    text += row + 1 < array.rows ? "],\n" : "]]\n";
  }
  return text.append(npy_mark);
}

}  // namespace crosspoint
