// The distribution of delays in every lane.
#if defined(CROSSPOINT_DELAYS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_DELAYS_INL
#undef CROSSPOINT_DELAYS_INL
#else
#define CROSSPOINT_DELAYS_INL
#endif

#include "sim/measure/delay_histogram.hpp"
#include "sim/vector/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class DelayCounter {
 public:
  /// There are up to `most_vectors` calls of add() between two of flush().
  explicit DelayCounter(std::size_t most_vectors)
      : pending_(most_vectors), short_counts_(short_below * lanes) {}

  HWY_INLINE void add(Vector delay, Mask served) {
    const Mask is_short = hn::Lt(delay, splat(short_below));
    pending_.append(places(delay), hn::And(served, is_short));
    if (const Mask is_long = hn::AndNot(is_short, served); any(is_long)) {
      Cell long_delays;
      long_delays.store(hn::IfThenElseZero(is_long, delay));
      add_long(long_delays);
    }
  }

  HWY_INLINE void add(std::size_t lane, Word delay) {
    if (delay < short_below) [[likely]] {
      ++short_counts_[delay * lanes + lane];
    } else {
      long_delays_[lane].add(delay);
    }
  }

  HWY_INLINE void flush() {
    for (const Word place : pending_.take()) {
      ++short_counts_[place];
    }
  }

  /// `now` bounds the delays so far.
  DelayHistogram histogram(std::size_t lane, Word now) const {
    DelayHistogram all = long_delays_[lane];
    for (Word delay = std::min(now + 1, short_below); delay-- > 0;) {
      if (const std::uint64_t packets = short_counts_[delay * lanes + lane]; packets > 0) {
        all.add(delay, packets);
      }
    }
    return all;
  }

 private:
  /// Delays below this are counted in a flat table, at the cost of one increment each.
  static constexpr Word short_below = 2048;

  HWY_NOINLINE void add_long(const Cell& delays) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (delays.lane[lane] != 0) {
        long_delays_[lane].add(delays.lane[lane]);
      }
    }
  }

  WorkList pending_;
  std::vector<std::uint64_t> short_counts_;
  std::array<DelayHistogram, lanes> long_delays_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
