#pragma once

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>

#include "scenario/time.hpp"
#include "sim/random/random.hpp"

namespace crosspoint {

/// Random numbers in sequence, for what has no cycle to address them by.
class Sampler {
 public:
  explicit Sampler(const RandomStream& stream)
      : generator_(std::uint64_t{stream.key()[0]} << 32U | stream.key()[1]) {}

  std::uint32_t word() { return static_cast<std::uint32_t>(generator_() >> 32U); }
  double uniform() { return static_cast<double>(generator_() >> 11U) * 0x1p-53; }
  /// Boost's is a ziggurat, three times as fast as the standard library's logarithm.
  double exponential() { return boost::random::exponential_distribution<double>()(generator_); }

  /// One of `probabilities.size()` outcomes.
  std::size_t pick(const std::vector<double>& probabilities);

  /// In continuous time.
  double draw(const Time& time) {
    if (time.kind == Time::Kind::exponential) {
      return time.values[0] * exponential();
    }
    return time.kind == Time::Kind::constant ? time.values[0] : draw_other(time);
  }

 private:
  double draw_other(const Time& time);

  boost::random::mt19937_64 generator_;
};

}  // namespace crosspoint
