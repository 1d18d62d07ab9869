// All processors of all lanes. The head of each queue is kept in vectors; the requests behind it
// are few at most loads and can be any number, so they wait in a RequestQueue per lane.
#if defined(CROSSPOINT_PROCESSORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PROCESSORS_INL
#undef CROSSPOINT_PROCESSORS_INL
#else
#define CROSSPOINT_PROCESSORS_INL
#endif

#include <algorithm>

#include "crosspoint/sim/counts.hpp"
#include "crosspoint/sim/request_queue.hpp"
#include "crosspoint/sim/vector/queues-inl.hpp"
#include "crosspoint/sim/vector/requests-inl.hpp"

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
        behind_head_(count_),
        backlogs_(queue_size_ == 0 ? 0 : count_ * lanes),
        joining_(count_),
        joining_modules_(count_),
        vacant_(count_) {}

  /// Level 0, as queues of one slot.
  Level& heads() { return heads_; }

  /// Without queues: puts this cycle's requests in place of the last cycle's.
  void generate_at_head(Cycle now) {
    Vector generated = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Arrivals arrivals = requests_.draw(processor, now);
      heads_[processor].length().store(plus(zero(), arrivals.present));
      heads_[processor].store(0, {arrivals.module, splat(now)});
      generated = plus(generated, arrivals.present);
    }
    generated_.add(generated);
  }

  void take_back(std::size_t processor, std::size_t lane, Request request) {
    backlogs_[processor * lanes + lane].push(request);
    ++behind_head_[processor].lane[lane];
    ++requeued_.lane[lane];
  }

  /// With queues: lets the marked heads go, appends new requests, and moves the queues up.
  void generate_at_tail(Cycle now) {
    Flow flow{zero(), zero(), zero()};
    for (std::size_t processor = 0; processor < count_; ++processor) {
      update(processor, now, flow);
    }
    join_backlogs(now);
    fill_vacant_heads();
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
    const Mask head_stays = positive(head.length().load());  // A marked length is negative.
    const Vector behind = behind_head_[processor].load();
    const Vector at_start = lengths_[processor].load();
    const Vector current = plus(behind, head_stays);

    const Arrivals arrivals = requests_.draw(processor, now);
    const Vector size = splat(std::min<std::size_t>(queue_size_, Queue::head_left - 1));
    const Mask admitted = hn::And(arrivals.present, less(same_cycle_ ? current : at_start, size));
    const Mask joins = hn::And(admitted, positive(current));
    const Mask moves_up = hn::AndNot(head_stays, positive(behind));
    const Vector length = plus(current, admitted);

    head.length().store(plus(zero(), positive(length)));
    head.store(0, choose(head_stays, head.load(0), {arrivals.module, splat(now)}));
    lengths_[processor].store(length);
    behind_head_[processor].store(minus(plus(behind, joins), moves_up));
    joining_.append(places(processor), joins);
    joining_modules_[processor].store(arrivals.module);
    vacant_.append(places(processor), moves_up);

    flow.generated = plus(flow.generated, arrivals.present);
    flow.lost = plus(flow.lost, hn::AndNot(admitted, arrivals.present));
    flow.growth = hn::Add(flow.growth, hn::Sub(length, at_start));
  }

  // The queues' entries are all over the memory, so each is fetched a few turns ahead.
  static constexpr std::size_t lookahead = 8;

  void join_backlogs(Cycle now) {
    const std::span<const Word> joining = joining_.take();
    const Word* const modules = words(joining_modules_);
    const bool redrawn = queue_size_ == unbounded;
    RequestQueue* const backlogs = backlogs_.data();
    for (std::size_t turn = 0; turn < joining.size(); ++turn) {
      backlogs[joining[std::min(turn + lookahead, joining.size() - 1)]].prefetch_back();
      const Word place = joining[turn];
      if (redrawn) {
        backlogs[place].push_next({now, modules[place]});
      } else {
        backlogs[place].push({now, modules[place]});
      }
    }
  }

  void fill_vacant_heads() {
    const std::span<const Word> vacant = vacant_.take();
    const Level::View heads = heads_.view();
    RequestQueue* const backlogs = backlogs_.data();
    for (std::size_t turn = 0; turn < vacant.size(); ++turn) {
      backlogs[vacant[std::min(turn + lookahead, vacant.size() - 1)]].prefetch_front();
      const std::size_t processor = vacant[turn] / lanes;
      const std::size_t lane = vacant[turn] % lanes;
      const Request request = backlogs[vacant[turn]].pop(requests_.source(processor, lane));
      heads[processor].tag(0).lane[lane] = request.module;
      heads[processor].birth(0).lane[lane] = request.birth;
    }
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
  std::vector<Cell> behind_head_;
  std::vector<RequestQueue> backlogs_;
  WorkList joining_;
  std::vector<Cell> joining_modules_;
  WorkList vacant_;

  Total generated_;
  Total requeued_;
  Total lost_;
  Total queued_;
  Total occupancy_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
