#include "sim/measure/delay_histogram.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace crosspoint {

double DelayHistogram::middle_of(std::size_t bucket) {
  const std::size_t doublings =
      bucket < DelayHistogram::exact_below ? 0 : bucket / buckets_per_doubling - 1;
  const std::size_t first = (bucket - doublings * buckets_per_doubling) << doublings;
  const std::size_t last = first + (std::size_t{1} << doublings) - 1;
  return static_cast<double>(first + last) / 2;
}

DelayHistogram& DelayHistogram::operator+=(const DelayHistogram& other) {
  buckets_.resize(std::max(buckets_.size(), other.buckets_.size()));
  std::ranges::transform(other.buckets_, buckets_, buckets_.begin(), std::plus{});
  total_delay_ += other.total_delay_;
  return *this;
}

DelayHistogram& DelayHistogram::operator-=(const DelayHistogram& earlier) {
  for (std::size_t bucket = 0; bucket < earlier.buckets_.size(); ++bucket) {
    buckets_.at(bucket) -= earlier.buckets_[bucket];
  }
  total_delay_ -= earlier.total_delay_;
  return *this;
}

std::uint64_t DelayHistogram::packets() const {
  return std::accumulate(buckets_.begin(), buckets_.end(), std::uint64_t{0});
}

double DelayHistogram::percentile(std::uint64_t percent) const {
  const std::uint64_t rank = (packets() * percent + 99) / 100;
  std::uint64_t seen = 0;
  for (std::size_t bucket = 0; bucket < buckets_.size(); ++bucket) {
    seen += buckets_[bucket];
    if (seen > 0 && seen >= rank) {
      return middle_of(bucket);
    }
  }
  throw std::domain_error("no packet was delivered, so there is no such percentile");
}

}  // namespace crosspoint
