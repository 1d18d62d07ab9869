// The oracles in this folder work out from the manual's rules, in the plainest way, what the
// product should find. They use none of its code. This is what the simulators among them share.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

#include "tests/support/predictions.hpp"

namespace crosspoint::oracle {

/// Uses the generator's raw output, which unlike the standard distributions is the same everywhere.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : generator_(seed) {}

  std::size_t below(std::size_t bound) { return generator_() % bound; }
  double uniform() { return static_cast<double>(generator_() >> 11U) * 0x1p-53; }
  bool chance(double probability) { return uniform() < probability; }
  double exponential(double mean) { return -mean * std::log1p(-uniform()); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::mt19937_64 generator_;
};

inline constexpr std::size_t replications = 10;

/// The mean of the replications' values, with Student's 95% interval.
inline Figure figure_of(const std::array<double, replications>& values) {
  double mean = 0;
  for (const double value : values) {
    mean += value / replications;
  }
  double squares = 0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
  }
  return {mean, 2.262 * std::sqrt(squares / (replications - 1) / replications)};
}

/// `run` takes the dice of one replication, and gives its value.
inline Figure replicate(const std::function<double(Dice&)>& run) {
  std::array<double, replications> values{};
  for (std::size_t index = 0; index < replications; ++index) {
    Dice dice(index);
    values[index] = run(dice);
  }
  return figure_of(values);
}

}  // namespace crosspoint::oracle
