#include "validation/checks/lockstep.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "support/lists.hpp"

namespace crosspoint {

void CompletionLog::record(std::uint64_t now, const std::vector<Counts>& replications) {
  completed_[now].resize(replications.size());
  std::ranges::transform(replications, completed_[now].begin(), &Counts::delivered);
  completed_.erase(completed_.begin(), completed_.lower_bound(now / 2));
}

// An analysis of variance on the completions in short stretches. Without a common swing, their mean
// over n replications strays from the steady rate with 1/n of the variance between replications.
double CompletionLog::common_swing(std::uint64_t start) const {
  constexpr std::ptrdiff_t stride = 5;  // The moments that one stretch spans.
  auto from = completed_.lower_bound(start);
  if (std::distance(from, completed_.end()) < 4 * stride || from->second.size() < 2) {
    return 0;
  }
  const auto replications = static_cast<double>(from->second.size());
  const auto& [end, at_end] = *completed_.rbegin();
  const double rate = (sum_of(at_end) - sum_of(from->second)) / replications /
                      static_cast<double>(end - from->first);
  double stretches = 0;
  double common = 0;
  double by_chance = 0;
  for (auto to = std::next(from, stride); to != completed_.end(); ++from, ++to, ++stretches) {
    const double mean = (sum_of(to->second) - sum_of(from->second)) / replications;
    common += std::pow(mean - rate * static_cast<double>(to->first - from->first), 2);
    for (std::size_t index = 0; index < to->second.size(); ++index) {
      by_chance += std::pow(to->second[index] - from->second[index] - mean, 2) /
                   (replications * (replications - 1));
    }
  }
  constexpr double telling_ratio = 5;  // Of the two variances.
  constexpr double rounding = 1e-9;
  const bool significant = common > telling_ratio * by_chance + rounding;
  return significant ? std::sqrt((common - by_chance) / stretches) / rate : 0;
}

}  // namespace crosspoint
