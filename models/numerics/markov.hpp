// Sums along the paths of a Markov chain that ends with probability 1.
#pragma once

#include <cstddef>
#include <vector>

namespace crosspoint {

/// The probability of each successor of each state. What a row lacks of 1 ends the chain.
using Branches = std::vector<std::vector<double>>;

/// Ends the chain where it would enter `state`.
Branches ending_at(Branches branches, std::size_t state);

std::vector<double> expected_visits(const Branches& branches, std::size_t start);

/// From each state on, the mean sum of the `rewards` of the states visited.
std::vector<double> expected_rewards(const Branches& branches, const std::vector<double>& rewards);

}  // namespace crosspoint
