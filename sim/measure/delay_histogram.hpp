#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace crosspoint {

/// The distribution of delays. The mean is exact, and so are percentiles below `exact_below`;
/// longer delays share buckets, which places them within 0.2%.
class DelayHistogram {
 public:
  static constexpr std::uint32_t exact_below = 512;
  static constexpr double last_step = 4e9;

  DelayHistogram() = default;
  /// From the buckets() of another histogram, without its total_delay().
  explicit DelayHistogram(std::vector<std::uint64_t> buckets) : buckets_(std::move(buckets)) {}

  void add(std::uint32_t delay, std::uint64_t packets = 1) {
    // The low bits are set because the width of zero would take a branch.
    const auto doublings = static_cast<std::size_t>(std::bit_width(delay | (exact_below - 1)) -
                                                    std::bit_width(exact_below - 1));
    const std::size_t bucket = doublings * buckets_per_doubling + (delay >> doublings);
    if (bucket >= buckets_.size()) {
      buckets_.resize(bucket + 1);
    }
    buckets_[bucket] += packets;
    total_delay_ += delay * packets;
  }
  /// Rounds to the nearest step. Delays beyond the last step count there.
  void add_real(double delay) {
    add(static_cast<std::uint32_t>(delay < last_step ? delay + 0.5 : last_step));
  }

  DelayHistogram& operator+=(const DelayHistogram& other);
  /// Leaves what was added since `earlier`, a former state of this histogram.
  DelayHistogram& operator-=(const DelayHistogram& earlier);

  /// The delay that one of buckets() stands for.
  static double middle_of(std::size_t bucket);

  const std::vector<std::uint64_t>& buckets() const { return buckets_; }
  std::uint64_t packets() const;
  std::uint64_t total_delay() const { return total_delay_; }

  /// The least delay that at least `percent` of the packets do not exceed.
  double percentile(std::uint64_t percent) const;

  bool operator==(const DelayHistogram&) const = default;

 private:
  /// Buckets double in width with each doubling of the delay, like floating-point numbers.
  static constexpr std::size_t buckets_per_doubling = exact_below / 2;

  std::vector<std::uint64_t> buckets_;
  std::uint64_t total_delay_ = 0;
};

}  // namespace crosspoint
