#include "models/numerics/anderson.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

namespace crosspoint {

std::vector<double> Anderson::next(const std::vector<double>& before, std::vector<double> after) {
  const auto view = [](auto& numbers) {
    return Eigen::VectorXd::Map(numbers.data(), std::ssize(numbers));
  };
  if (steps_.size() == depth_) {
    steps_.pop_front();
  }
  view(steps_.emplace_back(Step{after, after}).residual) -= view(before);
  const auto count = std::ssize(steps_);
  Eigen::MatrixXd products(count, count);
  for (Eigen::Index row = 0; row < count; ++row) {
    for (Eigen::Index column = 0; column <= row; ++column) {
      products(row, column) = view(steps_[row].residual).dot(view(steps_[column].residual));
    }
  }
  // The weights sum to 1 and minimise the combined residual. Nearly equal steps need the damping.
  products.diagonal() *= 1 + 1e-10;
  Eigen::VectorXd weights =
      products.selfadjointView<Eigen::Lower>().ldlt().solve(Eigen::VectorXd::Ones(count));
  weights /= weights.sum();
  if (weights.allFinite()) {
    view(after).setZero();
    for (Eigen::Index step = 0; step < count; ++step) {
      view(after) += weights[step] * view(steps_[step].value);
    }
  }
  return after;
}

}  // namespace crosspoint
