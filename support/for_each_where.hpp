#pragma once

#include "support/bit_set.hpp"

namespace crosspoint {

/// Calls `visit` with each number below `count` for which `holds`, in order. It asks about 64 at a
/// time before it visits any, and so needs no branch for each. Whether a queue is empty is a coin
/// toss to the CPU, and a wrong guess costs more than moving a packet does.
void for_each_where(std::size_t count, auto holds, auto visit) {
  for (std::size_t first = 0; first < count; first += 64) {
    for_each_bit(word_where(first, count, holds), first, visit);
  }
}

}  // namespace crosspoint
