#pragma once

#include <bit>
#include <cstdint>

namespace crosspoint {

/// The module of a word: the exclusive or of all its digits in the base of `modules`, which is a
/// power of 2. Words a power of 2 apart, which interleaving sends to a few modules, reach them all.
inline std::size_t xor_module(std::uint64_t word, std::size_t modules) {
  std::uint64_t digits = 0;
  for (; word != 0 && modules > 1; word >>= std::countr_zero(modules)) {
    digits ^= word;
  }
  return digits & (modules - 1);
}

}  // namespace crosspoint
