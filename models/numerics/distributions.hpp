// Distributions of counts, each a list of the probabilities of 0, 1, 2 and so on.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "models/numerics/linear_algebra.hpp"

namespace crosspoint {

double mean_count(const std::vector<double>& probabilities);
/// The probability of at least one success in n trials, 1 - (1 - p)^n. It stays accurate for a tiny
/// p and a large n.
double at_least_one(double p, double n);

std::vector<double> binomial_distribution(std::size_t trials, double p);
/// What is left of a count if each of its items is kept with probability `kept`.
std::vector<double> thinned_count(std::span<const double> count, double kept);

/// The steady state of a chain that has one closed class of states. It takes cubic time, and
/// subtracts nothing, so that it also suits chains whose probabilities differ vastly.
std::vector<double> steady_distribution(Branches branches);

/// A count that grows by one bid at a time, and stops at `most`.
class BidCount {
 public:
  /// A bid chooses one of `targets` at random, and counts only if no earlier one has chosen it.
  /// With infinitely many targets, every bid counts. At first `taken` of them have been chosen.
  BidCount(std::size_t most, double targets, std::size_t taken = 0);

  /// One more source bids with probability `rate`.
  void add(double rate);

  const std::vector<double>& distribution() const { return distribution_; }
  double mean() const { return mean_; }

 private:
  std::vector<double> distribution_;
  double targets_;
  double mean_;
  // Only the counts from `first_` to `last_` have a probability worth keeping.
  std::size_t first_;
  std::size_t last_;
};

}  // namespace crosspoint
