// The bids of many switches as bits, so that an arbiter is a rotation and a count of zeros.
#pragma once

#include <span>

#include "sim/random/random.hpp"
#include "support/bit_set.hpp"

namespace crosspoint {

/// The numbers of the ports on one side of some switches. Each switch has the same power of two of
/// them, so a shift leads from a port to its switch. Spare numbers are never used.
struct Side {
  Side(std::size_t switch_count, std::size_t most_ports)
      : switches(static_cast<std::uint32_t>(switch_count)),
        ports(static_cast<std::uint32_t>(most_ports)),
        shift(static_cast<std::uint32_t>(std::bit_width(most_ports - 1))),
        index_mask((1U << shift) - 1) {}

  std::uint32_t size() const { return switches << shift; }
  std::uint32_t port(std::size_t node, std::size_t index) const {
    return static_cast<std::uint32_t>(node << shift | index);
  }
  std::uint32_t switch_of(std::uint32_t port) const { return port >> shift; }
  std::uint32_t index_of(std::uint32_t port) const { return port & index_mask; }

  std::uint32_t switches;
  std::uint32_t ports;  ///< Of the largest switch.
  std::uint32_t shift;
  std::uint32_t index_mask;
};

/// For each port of one side, a row of the ports on the other side of its switch. A row's bits
/// stand where they do in a BitSet of the whole side, so the two combine without a shift.
class BitMatrix {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  BitMatrix(Side rows, Side columns)
      : row_shift_(rows.shift),
        column_shift_(columns.shift),
        row_words_(std::max(1U, (1U << columns.shift) / 64)),
        bits_(std::size_t{rows.size()} * row_words_),
        rows_(rows.size()) {}

  /// The rows that are not empty.
  const BitSet& rows() const { return rows_; }

  bool contains(std::uint32_t row, std::uint32_t column) const {
    return (bits_[place(row, column)] & bit_of(column)) != 0;
  }
  void insert(std::uint32_t row, std::uint32_t column) {
    bits_[place(row, column)] |= bit_of(column);
    rows_.insert(row);
  }
  /// Takes no branch on the condition.
  void erase_if(bool condition, std::uint32_t row, std::uint32_t column) {
    std::uint64_t& word = bits_[place(row, column)];
    word &= ~(static_cast<std::uint64_t>(condition) << (column % 64));
    rows_.erase_if(row_words_ == 1 ? word == 0 : std::ranges::max(words_of(row)) == 0, row);
  }

  /// Calls `visit` with each row that is not empty, and then clears that row.
  void drain(auto visit) {
    rows_.drain([&](std::uint32_t row) {
      visit(row);
      if (row_words_ == 1) {
        bits_[row] = 0;
      } else {
        std::fill_n(&bits_[place(row, 0)], row_words_, 0);
      }
    });
  }
  void clear() {
    drain([](std::uint32_t /*row*/) {});
  }

  void for_each_in(std::uint32_t row, auto visit) const {
    for (std::uint32_t index = 0; index < row_words_; ++index) {
      for_each_bit(words_of(row)[index], std::size_t{64} * (first_word(row) + index), visit);
    }
  }

  /// The first column of a row that is also in `among`, at or after `from` and going round; or
  /// `none`. `from` is a column of the row's switch, the one after its last, or 0 for its first.
  std::uint32_t first_from(std::uint32_t row, std::uint32_t from, const BitSet& among) const {
    if (row_words_ > 1) {
      return first_in_wide_row(row, from, among);
    }
    const std::uint64_t word = bits_[row] & among.word(first_word(row));
    return word == 0 ? none : 64 * first_word(row) + first_bit_from(word, from);
  }

  /// Any column of a row that is also in `among`, or `none`.
  std::uint32_t any(std::uint32_t row, DrawSequence& draws, const BitSet& among) const;

 private:
  std::size_t place(std::uint32_t row, std::uint32_t column) const {
    if (row_words_ == 1) [[likely]] {
      return row;
    }
    return std::size_t{row} * row_words_ + (column / 64 & (row_words_ - 1));
  }
  std::span<const std::uint64_t> words_of(std::uint32_t row) const {
    return {&bits_[place(row, 0)], row_words_};
  }
  /// In a BitSet of the columns, the word that the row's first one stands for.
  std::uint32_t first_word(std::uint32_t row) const {
    return (row >> row_shift_ << column_shift_) / 64;
  }
  std::uint32_t first_in_wide_row(std::uint32_t row, std::uint32_t from, const BitSet& among) const;

  std::uint32_t row_shift_;
  std::uint32_t column_shift_;
  std::uint32_t row_words_;
  std::vector<std::uint64_t> bits_;
  BitSet rows_;
};

}  // namespace crosspoint
