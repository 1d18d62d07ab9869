#include "models/queueing/finite_sources.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "models/queueing/product_form.hpp"

namespace crosspoint {
namespace {

/// The elementary symmetric polynomials of the odds: the weight of n sources being present.
LogWeights symmetric_sums(const std::vector<FiniteSources::Kind>& kinds) {
  LogWeights all{0};
  for (const auto& [odds, sources] : kinds) {
    LogWeights joined(all.size() + sources, -HUGE_VAL);
    double own = 0;
    for (std::size_t present = 0; present <= sources; ++present) {
      for (std::size_t others = 0; others < all.size(); ++others) {
        joined[present + others] = log_sum(joined[present + others], all[others] + own);
      }
      own += std::log(odds * static_cast<double>(sources - present) /
                      static_cast<double>(present + 1));
    }
    all = std::move(joined);
  }
  return all;
}

/// The probability of each number of arrivals when `left` wait, as far as it is not negligible.
/// With the `sums` e, P(k arrive | n wait) is proportional to C(n + k, k) e(n + k) haste^k.
std::vector<double> arrivals(const LogWeights& sums, std::size_t left, double haste) {
  LogWeights weights{0};
  double largest = 0;
  constexpr double negligible_log = 40;
  for (std::size_t count = 1;
       left + count < sums.size() && weights.back() > largest - negligible_log; ++count) {
    weights.push_back(
        weights.back() + sums[left + count] - sums[left + count - 1] +
        std::log(haste * static_cast<double>(left + count) / static_cast<double>(count)));
    largest = std::max(largest, weights.back());
  }
  double total = 0;
  for (double& weight : weights) {
    weight = std::exp(weight - largest);
    total += weight;
  }
  std::ranges::transform(weights, weights.begin(),
                         [total](double weight) { return weight / total; });
  return weights;
}

}  // namespace

// The number left after service falls by one at most, so the flow up across each level gives the
// probability of the next: P(n) P(no arrival | n) = the flow from below n to n or above. The
// weights are rescaled whenever one would pass 1.
double FiniteSources::mean_wait() const {
  const LogWeights sums = symmetric_sums(kinds);
  const auto others = static_cast<double>(sums.size() - 2);
  std::vector<double> upwards(sums.size());  // Across the level below each number.
  double served = 0;
  double waiting = 0;
  for (std::size_t left = 0;
       left + 1 < sums.size() && (left == 0 || upwards[left] > 1e-18 * served); ++left) {
    const double crowd = (others - static_cast<double>(left)) / std::max(others - mean_left, 1e-9);
    const auto next = arrivals(sums, left, 1 / (1 - waiting_elsewhere * (1 - crowd)));
    double weight = left == 0 ? 1 : upwards[left] / std::max(next[0], 1e-200);
    if (weight > 1) {
      for (double& flow : std::span(upwards).subspan(left)) {
        flow /= weight;
      }
      served /= weight;
      waiting /= weight;
      weight = 1;
    }
    served += weight * (left == 0 ? 1 - next[0] : 1);
    waiting += weight * static_cast<double>(left);
    double at_least = 0;
    for (std::size_t count = next.size() - 1; count >= 2; --count) {
      at_least += next[count];
      upwards[left + count - 1] += weight * at_least;
    }
  }
  return waiting / served;
}

}  // namespace crosspoint
