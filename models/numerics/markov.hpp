// Sums along the paths of a Markov chain that ends with probability 1.
#pragma once

#include <cstddef>
#include <vector>

#include "models/numerics/linear_algebra.hpp"

namespace crosspoint {

/// The probability of each successor of each state. What a row lacks of 1 ends the chain.
using Branches = std::vector<std::vector<double>>;

/// Ends the chain where it would enter `state`.
inline Branches ending_at(Branches branches, std::size_t state) {
  for (auto& row : branches) {
    row[state] = 0;
  }
  return branches;
}

/// The mean number of visits to each state: v = e + P^T v, where e is 1 for `start` and else 0.
inline std::vector<double> expected_visits(const Branches& branches, std::size_t start) {
  std::vector<double> entries(branches.size());
  entries[start] = 1;
  return solve_affine(branches, true, entries);
}

/// From each state on, the mean sum of the `rewards` of the states visited: x = rewards + P x.
inline std::vector<double> expected_rewards(const Branches& branches,
                                            const std::vector<double>& rewards) {
  return solve_affine(branches, false, rewards);
}

}  // namespace crosspoint
