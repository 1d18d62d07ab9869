#include "models/queueing/product_form.hpp"

#include <algorithm>
#include <cmath>

#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

constexpr double impossible = -HUGE_VAL;
/// A term whose logarithm is this far below the largest adds nothing to a double.
constexpr double vanishing = 50;

double convolve_at(const LogWeights& first, const LogWeights& second, std::size_t total) {
  double largest = impossible;
  for (std::size_t here = 0; here <= total; ++here) {
    largest = std::max(largest, first[here] + second[total - here]);
  }
  double sum = 0;
  for (std::size_t here = 0; here <= total; ++here) {
    const double term = first[here] + second[total - here];
    sum += term > largest - vanishing ? std::exp(term - largest) : 0;
  }
  return largest + std::log(sum);
}

}  // namespace

double log_sum(double a, double b) {
  const auto [small, large] = std::minmax(a, b);
  return small == impossible ? large : large + std::log1p(std::exp(small - large));
}

LogWeights station(std::size_t population, double demand,
                   const std::function<double(std::size_t)>& speed) {
  LogWeights weights{0};
  for (std::size_t present = 1; present <= population; ++present) {
    weights.push_back(weights.back() + std::log(demand / speed(present)));
  }
  return weights;
}

LogWeights no_station(std::size_t population) {
  return station(population, 0, [](std::size_t) { return 1; });
}

LogWeights convolve(const LogWeights& first, const LogWeights& second) {
  LogWeights both;
  for (std::size_t total = 0; total < first.size(); ++total) {
    throw_if_cancelled();
    both.push_back(convolve_at(first, second, total));
  }
  return both;
}

void add_queue(LogWeights& network, double demand) {
  const double step = std::log(demand);
  for (std::size_t total = 1; total < network.size(); ++total) {
    network[total] = log_sum(network[total], network[total - 1] + step);
  }
}

double cycle_rate(const LogWeights& network) {
  return std::exp(network[network.size() - 2] - network.back());
}

std::vector<double> marginal(const LogWeights& part, const LogWeights& rest) {
  const std::size_t population = part.size() - 1;
  const double whole = convolve_at(part, rest, population);
  std::vector<double> probabilities;
  for (std::size_t here = 0; here <= population; ++here) {
    probabilities.push_back(std::exp(part[here] + rest[population - here] - whole));
  }
  return probabilities;
}

LogWeights side_by_side(LogWeights first, LogWeights second) {
  const std::size_t size = first.size() + second.size() - 1;
  first.resize(size, impossible);
  second.resize(size, impossible);
  return convolve(first, second);
}

LogWeights side_by_side(const LogWeights& branch, std::size_t copies) {
  if (copies == 1) {
    return branch;
  }
  const LogWeights half = side_by_side(branch, copies / 2);
  const LogWeights even = side_by_side(half, half);
  return copies % 2 == 0 ? even : side_by_side(even, branch);
}

}  // namespace crosspoint
