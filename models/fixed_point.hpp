#pragma once

#include <cstddef>

namespace crosspoint {

/// Calls `sweep`, which returns the largest change that it made, until that is negligible.
/// Returns false if it never is.
bool iterate_to_fixed_point(auto sweep) {
  constexpr double negligible = 1e-12;
  constexpr std::size_t most_sweeps = 100'000;
  for (std::size_t count = 0; count < most_sweeps; ++count) {
    if (sweep() < negligible) {
      return true;
    }
  }
  return false;
}

}  // namespace crosspoint
