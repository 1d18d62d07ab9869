#include "models/numerics/anderson.hpp"

#include <algorithm>
#include <functional>

#include "models/numerics/linear_algebra.hpp"

namespace crosspoint {

std::vector<double> Anderson::next(const std::vector<double>& before, std::vector<double> after) {
  if (steps_.size() == depth_) {
    steps_.pop_front();
  }
  steps_.push_back({.value = after, .residual = after});
  std::ranges::transform(after, before, steps_.back().residual.begin(), std::minus{});
  std::vector<std::span<const double>> residuals;
  for (const Step& step : steps_) {
    residuals.emplace_back(step.residual);
  }
  const std::vector<double> weights = shortest_combination(residuals);
  if (!weights.empty()) {
    std::ranges::fill(after, 0);
  }
  for (std::size_t step = 0; step < weights.size(); ++step) {
    std::ranges::transform(after, steps_[step].value, after.begin(),
                           [&](double sum, double value) { return sum + weights[step] * value; });
  }
  return after;
}

}  // namespace crosspoint
