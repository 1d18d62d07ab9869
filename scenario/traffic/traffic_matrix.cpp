#include "scenario/traffic/traffic_matrix.hpp"

#include <algorithm>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

void divide(TrafficMatrix::Row& row, double divisor) {
  for (double& weight : row) {
    weight /= divisor;
  }
}

}  // namespace

TrafficMatrix::TrafficMatrix(std::vector<Row> weights, std::vector<Profile> profiles)
    : rows_(std::move(weights)), profiles_(std::move(profiles)) {
  for (Row& row : rows_) {
    // Dividing by the largest weight first keeps the sum finite.
    if (const double largest = *std::ranges::max_element(row); largest > 0) {
      divide(row, largest);
      divide(row, sum_of(row));
    }
  }
}

TrafficMatrix TrafficMatrix::from_rows(std::vector<Row> weights) {
  std::vector<Profile> profiles(weights.size());
  for (std::size_t processor = 0; processor < profiles.size(); ++processor) {
    profiles[processor].row = processor;
  }
  return {std::move(weights), std::move(profiles)};
}

double TrafficMatrix::probability(std::size_t processor, std::size_t module) const {
  const auto [row, shift] = profiles_[processor];
  return rows_[row][module + (module < shift ? modules() : 0) - shift];
}

}  // namespace crosspoint
