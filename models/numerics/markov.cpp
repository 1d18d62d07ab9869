#include "models/numerics/markov.hpp"

#include <Eigen/LU>

namespace crosspoint {
namespace {

/// x = constants + P x, for P the branches or their transpose.
std::vector<double> solve(const Branches& branches, bool transposed,
                          const std::vector<double>& constants) {
  const auto size = std::ssize(branches);
  Eigen::MatrixXd system = Eigen::MatrixXd::Identity(size, size);
  for (std::size_t from = 0; from < branches.size(); ++from) {
    for (std::size_t to = 0; to < branches.size(); ++to) {
      system(static_cast<Eigen::Index>(transposed ? to : from),
             static_cast<Eigen::Index>(transposed ? from : to)) -= branches[from][to];
    }
  }
  const Eigen::VectorXd unknowns =
      system.partialPivLu().solve(Eigen::VectorXd::Map(constants.data(), size)).cwiseMax(0);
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
  return solve(branches, true, entries);
}

std::vector<double> expected_rewards(const Branches& branches, const std::vector<double>& rewards) {
  return solve(branches, false, rewards);
}

}  // namespace crosspoint
