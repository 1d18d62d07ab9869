// The cycle of PlainEngine, step for step, over the vector components.
#if defined(CROSSPOINT_CYCLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_CYCLE_INL
#undef CROSSPOINT_CYCLE_INL
#else
#define CROSSPOINT_CYCLE_INL
#endif

#include <fmt/core.h>

#include "crosspoint/sim/clocked/refusal.hpp"
#include "crosspoint/sim/vector/memories-inl.hpp"
#include "crosspoint/sim/vector/returns-inl.hpp"
#include "crosspoint/sim/vector/switch-inl.hpp"
#include "crosspoint/sim/vector/vector_engine.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class VectorEngine final : public Engine {
 public:
  VectorEngine(std::shared_ptr<const Workload> workload, std::size_t first_replication,
               int stamp_bits)
      : workload_(std::move(workload)),
        scenario_(workload_->scenario()),
        wiring_(workload_->wiring()),
        replications_(std::min(lanes, scenario_.run.replications - first_replication)),
        stamp_shift_(std::max(static_cast<int>(wiring_.stages()), 32 - stamp_bits)),
        coins_(wiring_.stages() * wiring_.lines(0) / 2),
        memories_(wiring_.lines(0), stamp_shift_),
        returns_(wiring_),
        occupancy_(wiring_.stages()),
        arbitration_(scenario_.run.seed, first_replication, Purpose::arbitration),
        routing_(scenario_.run.seed, first_replication, Purpose::routing),
        processors_(scenario_, *workload_, first_replication) {
    for (std::size_t stage = 1; stage <= wiring_.stages(); ++stage) {
      outputs_.emplace_back(wiring_.lines(0), scenario_.network.slots());
    }
  }

  std::size_t replications() const override { return replications_; }

  void advance(Cycle cycles) override {
    for (const Cycle end = now_ + cycles; now_ != end; ++now_) {
      run_cycle();
    }
  }

  Counts counts(std::size_t lane) const override {
    Counts result{.cycles = now_, .attempts = attempts_.lane[lane], .lost = lost_.lane[lane]};
    result.occupancy.resize(wiring_.stages() + 1);
    for (std::size_t level = 0; level < wiring_.stages(); ++level) {
      result.occupancy[level] = occupancy_[level].lane[lane];
      result.in_network += outputs_[level].packets(lane);
    }
    processors_.report(lane, result);
    memories_.report(lane, result);
    return result;
  }

  DelayHistogram delays(std::size_t lane) const override { return memories_.delays(lane); }

  QueueLengths queue_lengths() const override {
    QueueLengths all;
    for (const Level& queues : outputs_) {
      all.push_back(queues.lengths(replications_));
    }
    return all;
  }

 private:
  /// The head of a feeder, as it bids.
  struct Head {
    std::size_t line;
    Queue queue;
    Vector length;
    Packets packets;
    Mask present;
  };

  Level& level(std::size_t index) { return index == 0 ? processors_.heads() : outputs_[index - 1]; }

  void run_cycle() {
    watch_stamps();
    coins_.toss(arbitration_, now_);
    if (!scenario_.processors.queued()) {
      processors_.generate_at_head(now_);
    }
    memories_.serve(outputs_.back(), now_);
    for (std::size_t stage = wiring_.stages(); stage > 0; --stage) {
      if (refusal_inside(scenario_) == Refusal::rotates) {
        run_stage<true>(stage);
      } else {
        run_stage<false>(stage);
      }
      returns_.flush(stage - 1, processors_);
    }
    if (scenario_.processors.queued()) {
      processors_.generate_at_tail(now_);
    }
  }

  template <bool Rotating>
  void run_stage(std::size_t stage) {
    const Stage& wiring = wiring_.stage(stage);
    const std::size_t switches = wiring.switches();
    const Buffering buffering{scenario_.network.slots(),
                              scenario_.network.slot_admission() == Admission::same_cycle};
    const Refusal refusal =
        stage == 1 ? refusal_at_processor(scenario_) : refusal_inside(scenario_);
    const bool by_tag = scenario_.network.routing == Routing::tag;
    const Vector stamp = splat(stage == 1 ? now_ << stamp_shift_ : 0);
    const Vector routing_bit = splat(std::size_t{1} << (wiring_.stages() - stage));
    Level& feeders = level(stage - 1);
    Level& outputs = level(stage);
    Vector occupancy = zero();
    Vector lost = zero();

    for (std::size_t index = 0; index < switches; ++index) {
      const std::size_t number = (stage - 1) * switches + index;
      const Head upper = head_of(feeders, wiring.feeder(index, 0));
      const Head lower = head_of(feeders, wiring.feeder(index, 1));
      const Inputs down = by_tag ? Inputs{hn::TestBit(upper.packets.tag, routing_bit),
                                          hn::TestBit(lower.packets.tag, routing_bit)}
                                 : draw_routes(stage, index, number);
      // The used address bit now records the input; see ReturnPath.
      const Contest contest{
          {hn::Or(hn::AndNot(routing_bit, upper.packets.tag), stamp), upper.packets.birth},
          {hn::Or3(routing_bit, lower.packets.tag, stamp), lower.packets.birth},
          coins_.at(number)};
      const Inputs above = admit<Rotating>(
          outputs[2 * index], buffering, contest,
          {hn::AndNot(down.upper, upper.present), hn::AndNot(down.lower, lower.present)});
      const Inputs below =
          admit<Rotating>(outputs[2 * index + 1], buffering, contest,
                          {hn::And(down.upper, upper.present), hn::And(down.lower, lower.present)});
      settle(upper, hn::Or(above.upper, below.upper), refusal, lost);
      settle(lower, hn::Or(above.lower, below.lower), refusal, lost);
      occupancy = hn::Add(occupancy, hn::Add(upper.length, lower.length));
    }
    // Level 0 shows only its heads, each of which is an attempt.
    (stage == 1 ? attempts_ : occupancy_[stage - 1]).add(occupancy);
    lost_.add(lost);
  }

  static HWY_INLINE Head head_of(Level& queues, std::size_t line) {
    const Queue queue = queues[line];
    const Vector length = queue.length().load();
    return {line, queue, length, queue.load(0), positive(length)};
  }

  /// Renewal routing: which inputs bid for output 1.
  HWY_INLINE Inputs draw_routes(std::size_t stage, std::size_t index, std::size_t number) const {
    const Streams::Words words = routing_.draw(now_, number);
    const Chance upper = workload_->upper_chance(stage - 1, wiring_.stage(stage).feeder(index, 0));
    const Chance lower = workload_->upper_chance(stage - 1, wiring_.stage(stage).feeder(index, 1));
    return {hn::Not(happens(upper, words.first)), hn::Not(happens(lower, words.second))};
  }

  /// Marks the feeder with what became of its head.
  HWY_INLINE void settle(const Head& head, Mask granted, Refusal refusal, Vector& lost) {
    const Mask refused = hn::AndNot(granted, head.present);
    Vector length = Queue::marked(head.length, granted, Queue::head_left);
    switch (refusal) {
      case Refusal::stays:
        break;
      case Refusal::rotates:
        length = Queue::marked(length, refused, Queue::head_rotated);
        break;
      case Refusal::returns_to_sender:
        length = Queue::marked(length, refused, Queue::head_left);
        returns_.add(head.line, head.packets, refused);
        break;
      case Refusal::is_lost:
        length = Queue::marked(length, refused, Queue::head_left);
        lost = plus(lost, refused);
        break;
    }
    head.queue.length().store(length);
  }

  /// Twice in each period of the stamps, checks that no packet is half a period old. Then none can
  /// reach a whole period before the next check.
  void watch_stamps() {
    const Cycle half_period = Cycle{1} << (31 - stamp_shift_);
    if ((now_ & (half_period - 1)) != 0) {
      return;
    }
    for (Level& queues : outputs_) {
      for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
        if (holds_packet_older_than(queues[line], half_period - 1)) {
          throw StampOverflow(fmt::format(
              "a packet spent {} cycles in the network, more than the vector engine can time",
              half_period));
        }
      }
    }
  }

  bool holds_packet_older_than(Queue queue, Cycle age) const {
    Mask found = hn::FirstN(lane_tag, 0);
    for (std::size_t slot = 0; slot < scenario_.network.slots(); ++slot) {
      const Mask old = less(splat(age), memories_.time_in_network(queue.tag(slot).load(), now_));
      found = hn::Or(found, hn::And(old, less(splat(slot), queue.length().load())));
    }
    return !hn::AllFalse(lane_tag, hn::And(found, hn::FirstN(lane_tag, replications_)));
  }

  std::shared_ptr<const Workload> workload_;
  const Scenario& scenario_;
  const Multistage& wiring_;
  std::size_t replications_;
  int stamp_shift_;
  Cycle now_ = 0;

  Coins coins_;
  std::vector<Level> outputs_;
  MemoryBank memories_;
  ReturnPath returns_;
  std::vector<Total> occupancy_;
  Total attempts_;
  Total lost_;

  Streams arbitration_;
  Streams routing_;
  ProcessorBank processors_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
