// All memory modules of all lanes, and the statistics of what they complete.
#if defined(CROSSPOINT_MEMORIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_MEMORIES_INL
#undef CROSSPOINT_MEMORIES_INL
#else
#define CROSSPOINT_MEMORIES_INL
#endif

#include "crosspoint/sim/counts.hpp"
#include "crosspoint/sim/delay_histogram.hpp"
#include "crosspoint/sim/random.hpp"
#include "crosspoint/sim/vector/queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class MemoryBank {
 public:
  MemoryBank(std::size_t count, int stamp_shift)
      : count_(count),
        stamp_shift_(stamp_shift),
        short_delays_(count_),
        short_counts_(short_below * lanes) {}

  /// Takes the head of every queue of the last level.
  void serve(Level& queues, Cycle now) {
    Vector occupancy = zero();
    Vector delivered = zero();
    Vector network_delay = zero();
    for (std::size_t module = 0; module < count_; ++module) {
      const Queue queue = queues[module];
      const Vector length = queue.length().load();
      const Mask served = positive(length);
      const Packets head = queue.load(0);
      queue.length().store(Queue::marked(length, served, Queue::head_left));

      occupancy = hn::Add(occupancy, length);
      delivered = plus(delivered, served);
      network_delay =
          hn::Add(network_delay, hn::IfThenElseZero(served, time_in_network(head.tag, now)));
      record(hn::Sub(splat(now), head.birth), served);
    }
    for (const Word place : short_delays_.take()) {
      ++short_counts_[place];
    }
    occupancy_.add(occupancy);
    delivered_.add(delivered);
    network_delay_.add(network_delay);
  }

  /// Right only while the stamp has not wrapped, which the engine watches.
  HWY_INLINE Vector time_in_network(Vector tag, Cycle now) const {
    const Word end_of_now = ((now + 1) << stamp_shift_) - 1;
    return hn::ShiftRightSame(hn::Sub(splat(end_of_now), tag), stamp_shift_);
  }

  void report(std::size_t lane, Counts& counts) const {
    counts.occupancy.back() = occupancy_.lane[lane];
    counts.delivered = delivered_.lane[lane];
    // Each packet is at its module for the one cycle that serves it.
    counts.service = counts.busy_modules = counts.at_modules = counts.delivered;
    counts.network_delay = network_delay_.lane[lane];
  }

  DelayHistogram delays(std::size_t lane) const {
    DelayHistogram all = long_delays_[lane];
    for (Word delay = 0; delay < short_below; ++delay) {
      if (const std::uint64_t packets = short_counts_[delay * lanes + lane]; packets > 0) {
        all.add(delay, packets);
      }
    }
    return all;
  }

 private:
  /// Delays below this are counted in a flat table, at the cost of one increment each.
  static constexpr Word short_below = 2048;

  HWY_INLINE void record(Vector delay, Mask served) {
    constexpr int lane_bits = hwy::FloorLog2(lanes);
    const Mask is_short = hn::Lt(delay, splat(short_below));
    short_delays_.append(hn::Add(hn::ShiftLeft<lane_bits>(delay), places(0)),
                         hn::And(served, is_short));
    if (const Mask is_long = hn::AndNot(is_short, served); !hn::AllFalse(lane_tag, is_long)) {
      Cell long_delays;
      long_delays.store(hn::IfThenElseZero(is_long, delay));
      record_long(long_delays);
    }
  }

  HWY_NOINLINE void record_long(const Cell& delays) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (delays.lane[lane] != 0) {
        long_delays_[lane].add(delays.lane[lane]);
      }
    }
  }

  std::size_t count_;
  int stamp_shift_;
  WorkList short_delays_;
  std::vector<std::uint64_t> short_counts_;
  std::array<DelayHistogram, lanes> long_delays_;
  Total occupancy_;
  Total delivered_;
  Total network_delay_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
