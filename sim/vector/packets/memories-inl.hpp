// All memory modules of all lanes, and the statistics of what they complete.
#if defined(CROSSPOINT_MEMORIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_MEMORIES_INL
#undef CROSSPOINT_MEMORIES_INL
#else
#define CROSSPOINT_MEMORIES_INL
#endif

#include "sim/measure/counts.hpp"
#include "sim/random/random.hpp"
#include "sim/vector/delays-inl.hpp"
#include "sim/vector/packets/queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class MemoryBank {
 public:
  MemoryBank(std::size_t count, int stamp_shift)
      : count_(count), stamp_shift_(stamp_shift), delays_(count_) {}

  /// Takes the head of every queue of the last level.
  void serve(Level& queues, Cycle now) {
    Vector occupancy = zero();
    Vector delivered = zero();
    Vector network_delay = zero();
    for (std::size_t module = 0; module < count_; ++module) {
      const Queue queue = queues[module];
      const Vector state = queue.state().load();
      const Mask served = Queue::has_ready_head(state);
      const Packets head = queue.load(0);
      queue.state().store(Queue::marked(state, served, Queue::head_left));

      occupancy = hn::Add(occupancy, Queue::packets(state));
      delivered = plus(delivered, served);
      network_delay =
          hn::Add(network_delay, hn::IfThenElseZero(served, time_in_network(head.tag, now)));
      delays_.add(hn::Sub(splat(now), head.birth), served);
    }
    delays_.flush();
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
    counts.delivered = delivered_.lane[lane];
    // Each packet is at its module for the one cycle that serves it.
    counts.service = counts.busy_modules = counts.at_modules = counts.delivered;
    counts.network_delay = network_delay_.lane[lane];
  }

  /// Of the queues that it serves.
  const Total& occupancy() const { return occupancy_; }
  const DelayCounter& delays() const { return delays_; }

 private:
  std::size_t count_;
  int stamp_shift_;
  DelayCounter delays_;
  Total occupancy_;
  Total delivered_;
  Total network_delay_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
