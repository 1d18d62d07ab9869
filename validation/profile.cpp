#include "validation/profile.hpp"

#include <algorithm>

namespace crosspoint {

std::vector<Profile::Quantile> quantiles(const DelayHistogram& delays, double step) {
  const auto packets = static_cast<double>(delays.packets());
  std::vector<Profile::Quantile> points;
  double above = packets;
  double next = packets;
  for (std::size_t bucket = 0; bucket < delays.buckets().size(); ++bucket) {
    above -= static_cast<double>(delays.buckets()[bucket]);
    // Fewer than ten requests are no distribution.
    if (above < next && (points.empty() || above >= std::max(10.0, packets * 1e-5))) {
      points.push_back({static_cast<float>(step * DelayHistogram::middle_of(bucket)),
                        static_cast<float>(above / packets)});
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
      std::uint64_t packets = 0;
      for (std::size_t port = first; port < end; ++port) {
        packets += lengths[stage][port];
      }
      sums_[stage][group] +=
          static_cast<double>(packets) / static_cast<double>((end - first) * replications);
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
