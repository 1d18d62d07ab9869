#include "models/numerics/linear_algebra.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace crosspoint {
namespace {

auto as_column(std::span<const double> numbers) {
  return Eigen::VectorXd::Map(numbers.data(), std::ssize(numbers));
}

/// The x of x = constants + P x, where P is `matrix` or its transpose. None of these is negative,
/// so an x that rounding takes below 0 is returned as 0.
std::vector<double> solve_affine(const Branches& matrix, bool transposed,
                                 const std::vector<double>& constants) {
  const auto size = std::ssize(matrix);
  Eigen::MatrixXd system = Eigen::MatrixXd::Identity(size, size);
  for (Eigen::Index row = 0; row < size; ++row) {
    for (Eigen::Index column = 0; column < size; ++column) {
      system(row, column) -= transposed ? matrix[column][row] : matrix[row][column];
    }
  }
  const Eigen::VectorXd unknowns = system.partialPivLu().solve(as_column(constants)).cwiseMax(0);
  return {unknowns.begin(), unknowns.end()};
}

}  // namespace

Branches ending_at(Branches branches, std::size_t state) {
  for (auto& row : branches) {
    row[state] = 0;
  }
  return branches;
}

std::vector<double> expected_visits(const Branches& branches, std::size_t start) {
  std::vector<double> entries(branches.size());
  entries[start] = 1;
  return solve_affine(branches, true, entries);
}

std::vector<double> expected_rewards(const Branches& branches, const std::vector<double>& rewards) {
  return solve_affine(branches, false, rewards);
}

// With G the matrix of the vectors' inner products, the weights are proportional to G^-1 1.
std::vector<double> shortest_combination(const std::vector<std::span<const double>>& vectors) {
  const auto count = std::ssize(vectors);
  Eigen::MatrixXd products(count, count);
  for (Eigen::Index row = 0; row < count; ++row) {
    for (Eigen::Index column = 0; column <= row; ++column) {
      products(row, column) = as_column(vectors[row]).dot(as_column(vectors[column]));
    }
  }
  constexpr double damping = 1e-10;  // Nearly equal vectors would make G singular.
  products.diagonal() *= 1 + damping;
  Eigen::VectorXd weights =
      products.selfadjointView<Eigen::Lower>().ldlt().solve(Eigen::VectorXd::Ones(count));
  weights /= weights.sum();
  return weights.allFinite() ? std::vector(weights.begin(), weights.end()) : std::vector<double>{};
}

}  // namespace crosspoint
