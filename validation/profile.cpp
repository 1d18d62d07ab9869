#include "validation/profile.hpp"

#include <algorithm>
#include <numeric>

namespace crosspoint {

std::vector<Profile::Quantile> quantiles(const DelayHistogram& delays, double step) {
  const auto packets = static_cast<double>(delays.packets());
  const double thinnest_tail = std::max(10.0, packets * 1e-5);  // Fewer requests are mostly noise.
  std::vector<Profile::Quantile> points;
  double above = packets;
  double next = packets;
  for (std::size_t bucket = 0; bucket < delays.buckets().size(); ++bucket) {
    above -= static_cast<double>(delays.buckets()[bucket]);
    if (above < next && (points.empty() || above >= thinnest_tail)) {
      points.push_back({static_cast<float>(step * DelayHistogram::middle_of(bucket)),
                        static_cast<float>(above / packets)});
      // The points lie a twelfth of the requests apart, and in the tail half of those left.
      next = std::max(above - packets / 12, above / 2);
    }
  }
  return points;
}

void OccupancySampler::add(const QueueLengths& lengths, std::size_t replications) {
  sums_.resize(lengths.size());
  for (std::size_t stage = 0; stage < lengths.size(); ++stage) {
    const std::size_t ports = lengths[stage].size();
    const std::size_t groups = std::min(ports, most_groups);
    sums_[stage].resize(groups);
    for (std::size_t group = 0; group < groups; ++group) {
      const std::size_t first = group * ports / groups;
      const std::size_t end = (group + 1) * ports / groups;
      const double packets =
          std::accumulate(lengths[stage].data() + first, lengths[stage].data() + end, 0.0);
      sums_[stage][group] += packets / static_cast<double>((end - first) * replications);
    }
  }
  ++looks_;
}

std::vector<std::vector<float>> OccupancySampler::mean_since(
    const OccupancySampler& earlier) const {
  std::vector<std::vector<float>> means(looks_ > earlier.looks_ ? sums_.size() : 0);
  for (std::size_t stage = 0; stage < means.size(); ++stage) {
    for (std::size_t group = 0; group < sums_[stage].size(); ++group) {
      const double before = earlier.sums_.empty() ? 0 : earlier.sums_[stage][group];
      means[stage].push_back(
          static_cast<float>((sums_[stage][group] - before) / (looks_ - earlier.looks_)));
    }
  }
  return means;
}

}  // namespace crosspoint
