#include "validation/stopping/warmup.hpp"

#include <cmath>

namespace crosspoint {

std::optional<std::size_t> mser_truncation(std::span<const double> series) {
  double count = 0;
  double mean = 0;
  double squares = 0;
  double least = HUGE_VAL;
  std::size_t best = series.size();
  for (std::size_t dropped = series.size(); dropped-- > 0;) {
    const double deviation = series[dropped] - mean;
    mean += deviation / ++count;
    squares += deviation * (series[dropped] - mean);
    // A short tail has a small spread by chance, so it is no candidate.
    if (2 * dropped <= series.size() && squares / (count * count) <= least) {
      least = squares / (count * count);
      best = dropped;
    }
  }
  return !series.empty() && 3 * best <= series.size() ? std::optional(best) : std::nullopt;
}

}  // namespace crosspoint
