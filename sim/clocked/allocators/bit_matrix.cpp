#include "sim/clocked/allocators/bit_matrix.hpp"

namespace crosspoint {

std::uint32_t BitMatrix::first_in_wide_row(std::uint32_t row, std::uint32_t from,
                                           const BitSet& among) const {
  // The word of `from` comes twice: first its bits from there on, and last the others.
  std::uint64_t allowed = ~(bit_of(from) - 1);
  for (std::uint32_t ahead = 0; ahead <= row_words_; ++ahead) {
    const std::uint32_t index = (from / 64 + ahead) & (row_words_ - 1);
    const std::uint32_t global = first_word(row) + index;
    if (const std::uint64_t word = words_of(row)[index] & among.word(global) & allowed; word != 0) {
      return 64 * global + std::countr_zero(word);
    }
    allowed = ~std::uint64_t{0};
  }
  return none;
}

std::uint32_t BitMatrix::any(std::uint32_t row, DrawSequence& draws, const BitSet& among) const {
  const auto candidates = [&](std::uint32_t index) {
    return words_of(row)[index] & among.word(first_word(row) + index);
  };
  std::size_t count = 0;
  for (std::uint32_t index = 0; index < row_words_; ++index) {
    count += std::popcount(candidates(index));
  }
  std::uint32_t skipped = draws.below(count);
  for (std::uint32_t index = 0; index < row_words_; ++index) {
    for (std::uint64_t word = candidates(index); word != 0; word &= word - 1) {
      if (skipped-- == 0) {
        return 64 * (first_word(row) + index) + std::countr_zero(word);
      }
    }
  }
  return none;
}

}  // namespace crosspoint
