#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <vector>

#include "models/numerics/linear_algebra.hpp"
#include "support/lists.hpp"

namespace crosspoint {

/// Speeds up an iteration x <- f(x) by combining its last few steps so that their residuals cancel
/// (Anderson 1965).
class Anderson {
 public:
  explicit Anderson(std::size_t depth) : depth_(depth) {}

  /// The next x, from the last x and f(x): the sum of the last `depth` values of f, with the
  /// weights that minimise the same sum of the residuals f(x) - x.
  std::vector<double> next(const std::vector<double>& before, std::vector<double> after) {
    if (steps_.size() == depth_) {
      steps_.pop_front();
    }
    steps_.push_back({.value = after, .residual = after});
    std::ranges::transform(after, before, steps_.back().residual.begin(), std::minus{});
    const std::vector<double> weights = shortest_combination(
        mapped(steps_, [](const Step& step) { return std::span(step.residual); }));
    if (!weights.empty()) {
      std::ranges::fill(after, 0);
    }
    for (std::size_t step = 0; step < weights.size(); ++step) {
      std::ranges::transform(after, steps_[step].value, after.begin(),
                             [&](double sum, double value) { return sum + weights[step] * value; });
    }
    return after;
  }

  void forget() { steps_.clear(); }

 private:
  struct Step {
    std::vector<double> value;
    std::vector<double> residual;
  };

  std::size_t depth_;
  std::deque<Step> steps_;
};

}  // namespace crosspoint
