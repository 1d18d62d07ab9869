#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace crosspoint {

/// The word in which only the bit of `number`, modulo 64, is set.
inline std::uint64_t bit_of(std::size_t number) {
  return std::uint64_t{1} << (number % 64);
}

/// The first set bit at or after bit `from`, going round. `word` must not be 0.
inline std::uint32_t first_bit_from(std::uint64_t word, std::uint32_t from) {
  return (from + std::countr_zero(std::rotr(word, static_cast<int>(from % 64)))) % 64;
}

/// Calls `visit` with `first` plus the number of each set bit, in order.
void for_each_bit(std::uint64_t word, std::size_t first, auto visit) {
  for (; word != 0; word &= word - 1) {
    visit(static_cast<std::uint32_t>(first + std::countr_zero(word)));
  }
}

/// A bit for each of the 64 numbers from `first` on that is below `end` and for which `holds`.
std::uint64_t word_where(std::size_t first, std::size_t end, auto holds) {
  std::uint64_t word = 0;
  for (std::size_t number = std::min(first + 64, end); number-- > first;) {
    word = 2 * word + static_cast<std::uint64_t>(holds(static_cast<std::uint32_t>(number)));
  }
  return word;
}

/// A set of small numbers. Unlike boost::dynamic_bitset it shows its words, so that a loop can
/// combine several sets 64 members at a time.
class BitSet {
 public:
  explicit BitSet(std::size_t size = 0) : words_((size + 63) / 64) {}

  bool contains(std::size_t number) const { return (words_[number / 64] & bit_of(number)) != 0; }
  void insert(std::size_t number) { words_[number / 64] |= bit_of(number); }
  void erase(std::size_t number) { words_[number / 64] &= ~bit_of(number); }
  /// Takes no branch, for conditions that the CPU cannot guess.
  void erase_if(bool condition, std::size_t number) {
    words_[number / 64] &= ~(static_cast<std::uint64_t>(condition) << (number % 64));
  }

  /// Makes the members the numbers below `size` for which `holds`.
  void assign(std::size_t size, auto holds) {
    for (std::size_t index = 0; index < words(); ++index) {
      words_[index] = word_where(64 * index, size, holds);
    }
  }
  /// Also inserts the numbers that fill up the last word.
  void insert_all() { std::ranges::fill(words_, ~std::uint64_t{0}); }

  std::size_t words() const { return words_.size(); }
  std::uint64_t word(std::size_t index) const { return words_[index]; }
  std::uint64_t& word(std::size_t index) { return words_[index]; }

  // In these three, `visit` may erase the member that it is given.
  void for_each(auto visit) const {
    for (std::size_t index = 0; index < words(); ++index) {
      for_each_bit(words_[index], 64 * index, visit);
    }
  }
  void for_each_also_in(const BitSet& other, auto visit) const {
    for (std::size_t index = 0; index < words(); ++index) {
      for_each_bit(words_[index] & other.words_[index], 64 * index, visit);
    }
  }
  /// Leaves the set empty.
  void drain(auto visit) {
    for (std::size_t index = 0; index < words(); ++index) {
      for_each_bit(std::exchange(words_[index], 0), 64 * index, visit);
    }
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace crosspoint
