#pragma once

#include <cstddef>

namespace crosspoint {

/// The mean wait in an unbounded output queue that gets binomial arrivals from a = `inputs` inputs,
/// each at the `rate` p: (1 - 1/a) p / (2 (1 - p)) cycles (Kruskal and Snir 1983). With rivals, p
/// must be below 1.
inline double stage_wait(std::size_t inputs, double rate) {
  return inputs > 1 ? (1 - 1 / static_cast<double>(inputs)) * rate / (2 * (1 - rate)) : 0;
}

}  // namespace crosspoint
