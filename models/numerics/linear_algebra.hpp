// What the models take from Eigen. Its headers are slow to compile, so only linear_algebra.cpp
// includes them.
#pragma once

#include <span>
#include <vector>

namespace crosspoint {

/// The probability P of each successor of each state of a Markov chain. What a row lacks of 1 ends
/// the chain, and the sums below need it to end with probability 1.
using Branches = std::vector<std::vector<double>>;

/// Ends the chain where it would enter `state`.
Branches ending_at(Branches branches, std::size_t state);
/// The mean number of visits to each state: v = e + P^T v, where e is 1 for `start` and else 0.
std::vector<double> expected_visits(const Branches& branches, std::size_t start);
/// From each state on, the mean sum of the `rewards` of the states visited: x = rewards + P x.
std::vector<double> expected_rewards(const Branches& branches, const std::vector<double>& rewards);

/// The weights that sum to 1 and make the weighted sum of `vectors` shortest. Empty if the vectors
/// do not determine them.
std::vector<double> shortest_combination(const std::vector<std::span<const double>>& vectors);

}  // namespace crosspoint
