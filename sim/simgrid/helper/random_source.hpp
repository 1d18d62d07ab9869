#pragma once

#include <random>

#include "scenario/scenario.hpp"

namespace crosspoint::actors {

/// The actors' random numbers, all from the standard library.
class RandomSource {
 public:
  RandomSource(const Scenario& scenario, std::size_t replication)
      : matrix_(scenario.traffic.matrix.get()) {
    std::seed_seq seeds{scenario.run.seed, scenario.run.seed >> 32U, std::uint64_t{replication}};
    generator_.seed(seeds);
    for (const auto& row : matrix_->rows()) {
      rows_.emplace_back(row.begin(), row.end());
    }
  }

  double uniform() { return std::uniform_real_distribution<double>()(generator_); }

  double exponential(double mean) {
    return std::exponential_distribution<double>(1 / mean)(generator_);
  }

  std::size_t choose(const std::vector<double>& weights) {
    return std::discrete_distribution<std::size_t>(weights.begin(), weights.end())(generator_);
  }

  std::size_t module(std::size_t processor) {
    const auto [row, shift] = matrix_->profile(processor);
    return (rows_[row](generator_) + shift) % matrix_->modules();
  }

  double time(const Time& time) {
    const double first = time.values[0];
    switch (time.kind) {
      case Time::Kind::exponential:
        return exponential(first);
      case Time::Kind::geometric:
        return first == 1 ? 1
                          : static_cast<double>(
                                1 + std::geometric_distribution<long>(1 / first)(generator_));
      case Time::Kind::erlang:
        return std::gamma_distribution<double>(time.values[1], first / time.values[1])(generator_);
      case Time::Kind::erlang_mixture:
        return this->time(time.part(choose(time.probabilities)));
      case Time::Kind::uniform:
        return std::uniform_real_distribution<double>(first, time.values[1])(generator_);
      case Time::Kind::listed:
        return time.values[choose(time.probabilities)];
      case Time::Kind::constant:
        break;
    }
    return first;
  }

 private:
  const TrafficMatrix* matrix_;
  std::mt19937_64 generator_;
  std::vector<std::discrete_distribution<std::size_t>> rows_;
};

}  // namespace crosspoint::actors
