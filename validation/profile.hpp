// Where the packets wait and how long they take: pictures of a run, without intervals.
#pragma once

#include <vector>

#include "sim/engine.hpp"

namespace crosspoint {

struct Profile {
  /// The mean length of a queue, by stage and group of neighbouring ports.
  std::vector<std::vector<float>> occupancy;

  struct Quantile {
    float delay;
    float share_above;  ///< The share of requests that take longer.

    bool operator==(const Quantile&) const = default;
  };
  std::vector<Quantile> delays;

  bool operator==(const Profile&) const = default;
};

/// About two dozen points of the distribution, denser in its tail. `step` is the histogram's.
std::vector<Profile::Quantile> quantiles(const DelayHistogram& delays, double step);

/// Averages occasional looks at the queues, which cost the engines nothing in between.
class OccupancySampler {
 public:
  /// A stage of more ports is cut into this many groups.
  static constexpr std::size_t most_groups = 64;

  void add(const QueueLengths& lengths, std::size_t replications);

  /// The mean of the looks since `earlier`, a former state of this sampler.
  std::vector<std::vector<float>> mean_since(const OccupancySampler& earlier) const;

 private:
  std::vector<std::vector<double>> sums_;
  double looks_ = 0;
};

}  // namespace crosspoint
