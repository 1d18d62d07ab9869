#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace crosspoint {

/// Calls `visit` with each number below `count` for which `holds`, in order. It asks about 64 at a
/// time before it visits any, and so needs no branch for each. Whether a queue is empty is a coin
/// toss to the CPU, and a wrong guess costs more than moving a packet does.
void for_each_where(std::size_t count, auto holds, auto visit) {
  for (std::size_t first = 0; first < count; first += 64) {
    std::uint64_t chosen = 0;
    for (std::size_t number = std::min(first + 64, count); number-- > first;) {
      chosen = 2 * chosen + static_cast<std::uint64_t>(holds(number));
    }
    for (; chosen != 0; chosen &= chosen - 1) {
      visit(static_cast<std::uint32_t>(first + std::countr_zero(chosen)));
    }
  }
}

}  // namespace crosspoint
