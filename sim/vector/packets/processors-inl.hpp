// All processors of all lanes. The head of each queue is kept in vectors, and the rest in Backlogs.
#if defined(CROSSPOINT_PROCESSORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PROCESSORS_INL
#undef CROSSPOINT_PROCESSORS_INL
#else
#define CROSSPOINT_PROCESSORS_INL
#endif

#include <algorithm>

#include "sim/measure/counts.hpp"
#include "sim/vector/packets/backlogs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ProcessorBank {
 public:
  ProcessorBank(const Scenario& scenario, const Workload& workload, std::size_t first_replication)
      : requests_(workload, first_replication),
        count_(scenario.processors.count),
        queue_size_(scenario.processors.queue),
        same_cycle_(scenario.network.slot_admission() == Admission::same_cycle),
        heads_(count_, 1),
        lengths_(count_),
        backlogs_(queue_size_ == 0 ? 0 : count_, queue_size_ == unbounded) {}

  /// Level 0, as queues of one slot.
  Level& heads() { return heads_; }

  /// Without queues: puts this cycle's requests in place of the last cycle's.
  void generate_at_head(Cycle now) {
    Vector generated = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Arrivals arrivals = requests_.draw(processor, now);
      heads_[processor].state().store(plus(zero(), arrivals.present));
      heads_[processor].store(0, {arrivals.module, splat(now)});
      generated = plus(generated, arrivals.present);
    }
    generated_.add(generated);
  }

  void take_back(std::size_t processor, std::size_t lane, Request request) {
    backlogs_.push(processor * lanes + lane, request);
    ++requeued_.lane[lane];
  }

  /// With queues: lets the marked heads go, appends new requests, and moves the queues up.
  void generate_at_tail(Cycle now) {
    Flow flow{zero(), zero(), zero()};
    for (std::size_t processor = 0; processor < count_; ++processor) {
      update(processor, now, flow);
    }
    backlogs_.move(now, heads_.view(), requests_);
    count(flow);
  }

  void report(std::size_t lane, Counts& counts) const {
    counts.requests = counts.generated = generated_.lane[lane];
    counts.computing = counts.cycles * count_;
    counts.requeued = requeued_.lane[lane];
    counts.lost += lost_.lane[lane];
    counts.occupancy[0] = occupancy_.lane[lane];
    for (const Cell& length : lengths_) {
      counts.queued += length.lane[lane];
      counts.longest_queue = std::max<std::uint64_t>(counts.longest_queue, length.lane[lane]);
    }
  }

 private:
  /// What one cycle adds up over the processors.
  struct Flow {
    Vector generated;
    Vector lost;
    Vector growth;  ///< Of the queues, as a signed number.
  };

  HWY_INLINE void update(std::size_t processor, Cycle now, Flow& flow) {
    const Queue head = heads_[processor];
    const Mask head_stays =
        positive(head.state().load());  // A head that left has made it negative.
    const Vector behind = backlogs_.length(processor);
    const Vector at_start = lengths_[processor].load();
    const Vector current = plus(behind, head_stays);

    const Arrivals arrivals = requests_.draw(processor, now);
    const Vector size = splat(std::min<std::size_t>(queue_size_, Queue::head_left - 1));
    const Mask admitted = hn::And(arrivals.present, less(same_cycle_ ? current : at_start, size));
    const Mask joins = hn::And(admitted, positive(current));
    const Mask moves_up = hn::AndNot(head_stays, positive(behind));
    const Vector length = plus(current, admitted);

    head.state().store(plus(zero(), positive(length)));
    head.store(0, choose(head_stays, head.load(0), {arrivals.module, splat(now)}));
    lengths_[processor].store(length);
    backlogs_.plan(processor, joins, arrivals.module, moves_up);

    flow.generated = plus(flow.generated, arrivals.present);
    flow.lost = plus(flow.lost, hn::AndNot(admitted, arrivals.present));
    flow.growth = hn::Add(flow.growth, hn::Sub(length, at_start));
  }

  HWY_INLINE void count(const Flow& flow) {
    generated_.add(flow.generated);
    lost_.add(flow.lost);
    // The lengths themselves could overflow a lane when summed, but their change cannot.
    Cell growth;
    growth.store(flow.growth);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      occupancy_.lane[lane] += queued_.lane[lane];
      queued_.lane[lane] += static_cast<std::int32_t>(growth.lane[lane]);
    }
  }

  RequestDrawer requests_;
  std::size_t count_;
  std::size_t queue_size_;
  bool same_cycle_;

  Level heads_;
  std::vector<Cell> lengths_;  ///< As they were when the cycle began.
  Backlogs backlogs_;

  Total generated_;
  Total requeued_;
  Total lost_;
  Total queued_;
  Total occupancy_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
