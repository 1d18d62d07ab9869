// The cycle of PlainEngine for packet switches, step for step, over the vector components.
#if defined(CROSSPOINT_PACKETS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PACKETS_INL
#undef CROSSPOINT_PACKETS_INL
#else
#define CROSSPOINT_PACKETS_INL
#endif

#include <fmt/format.h>
#include "sim/clocked/paths.hpp"
#include "sim/vector/packets/column-inl.hpp"
#include "sim/vector/packets/memories-inl.hpp"
#include "sim/vector/senders-inl.hpp"
#include "sim/vector/vector_engine.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class PacketEngine final : public Engine {
 public:
  PacketEngine(std::shared_ptr<const Workload> workload, std::size_t first_replication,
               int stamp_bits)
      : workload_(std::move(workload)),
        scenario_(workload_->scenario()),
        wiring_(workload_->multistage()),
        replications_(std::min(lanes, scenario_.run.replications - first_replication)),
        at_inputs_(scenario_.network.input_buffered()),
        shared_{workload_.get(),
                {scenario_.run.seed, first_replication, Purpose::arbitration},
                {scenario_.run.seed, first_replication, Purpose::routing},
                Coins(coins_needed()),
                ReturnPath(wiring_),
                {},
                std::max(std::countr_zero(wiring_.lines(0)), 32 - stamp_bits)},
        memories_(wiring_.lines(0), shared_.stamp_shift),
        processors_(scenario_, *workload_, first_replication) {
    const Network& network = scenario_.network;
    const QueueRules to_queue{
        network.slots(), network.hop_time(),
        network.slot_admission() == Admission::same_cycle ? 0 : network.credit_delay};
    if (scenario_.can_starve()) {
      senders_.emplace(wiring_);
    }
    columns_.reserve(wiring_.stages() + 1);
    if (at_inputs_) {
      columns_.emplace_back(scenario_, entry_links_.emplace(straight_links(wiring_.lines(0))), 0,
                            to_queue, nullptr);
    }
    for (std::size_t stage = 1; stage <= wiring_.stages(); ++stage) {
      const bool to_latch = at_inputs_ && stage == wiring_.stages();
      columns_.emplace_back(scenario_, wiring_.stage(stage), stage,
                            to_latch ? QueueRules{1, 1, 0} : to_queue,
                            columns_.empty() ? nullptr : &columns_.back());
    }
  }

  std::size_t replications() const override { return replications_; }

  void advance(Cycle cycles) override {
    for (const Cycle end = shared_.now + cycles; shared_.now != end; ++shared_.now) {
      throw_if_cancelled();
      run_cycle();
    }
  }

  Counts counts(std::size_t lane) const override {
    Counts result{.cycles = shared_.now,
                  .attempts = columns_.front().occupancy().lane[lane],
                  .lost = shared_.lost.lane[lane]};
    result.occupancy.resize(wiring_.stages() + 1);
    for (std::size_t column = 1; column <= wiring_.stages(); ++column) {
      result.occupancy[column] =
          (column < columns_.size() ? columns_[column].occupancy() : memories_.occupancy())
              .lane[lane];
    }
    processors_.report(lane, result);
    memories_.report(lane, result);
    result.transit = result.delivered * Paths(*workload_, 0).empty_transit({});
    result.lost_requests = result.lost;
    result.in_network = result.generated - result.lost - result.delivered - result.queued;
    return result;
  }

  DelayHistogram delays(std::size_t lane) const override {
    return memories_.delays().histogram(lane, shared_.now);
  }

  Details details(std::size_t lane) const override {
    return senders_ ? Details{.completed = senders_->completed(lane)} : Details{};
  }

  QueueLengths queue_lengths() const override {
    QueueLengths all;
    for (std::size_t column = 0; column < wiring_.stages(); ++column) {
      all.push_back(columns_[column].outputs().lengths(replications_));
    }
    return all;
  }

 private:
  /// The links into the first input queues, as 1x1 switches, which the one kernel can run.
  static Stage straight_links(std::size_t lines) {
    return {{1, 1}, lines, std::identity{}, 1, [](std::size_t) { return 0; }};
  }

  std::size_t coins_needed() const {
    const bool tossed = wiring_.stage(1).size().inputs == 2 && scenario_.network.arbiter->by_chance;
    return tossed ? wiring_.lines(0) * (wiring_.stages() + (at_inputs_ ? 2 : 0)) / 2 : 0;
  }

  void run_cycle() {
    const Cycle now = shared_.now;
    watch_stamps();
    shared_.coins.toss(shared_.arbitration, now);
    if (!scenario_.processors.queued()) {
      processors_.generate_at_head(now);
    }
    if (!at_inputs_) {
      serve();
    }
    for (std::size_t column = columns_.size(); column-- > 0;) {
      columns_[column].run(column == 0 ? processors_.heads() : columns_[column - 1].outputs(),
                           shared_);
      shared_.returns.flush(column, processors_);
    }
    if (at_inputs_) {
      serve();
    }
    if (scenario_.processors.queued()) {
      processors_.generate_at_tail(now);
    }
  }

  void serve() {
    if (senders_) {
      senders_->count_heads(columns_.back().outputs());
    }
    memories_.serve(columns_.back().outputs(), shared_.now);
  }

  /// Twice in each period of the stamps, checks that no packet is half a period old. Then none can
  /// reach a whole period before the next check.
  void watch_stamps() {
    const Cycle half_period = Cycle{1} << (31 - shared_.stamp_shift);
    if ((shared_.now & (half_period - 1)) != 0) {
      return;
    }
    for (std::size_t column = 0; column < wiring_.stages(); ++column) {
      for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
        if (holds_packet_older_than(columns_[column].outputs()[line], half_period - 1)) {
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
      const Mask old =
          less(splat(age), memories_.time_in_network(queue.tag(slot).load(), shared_.now));
      found = hn::Or(found, hn::And(old, less(splat(slot), Queue::packets(queue.state().load()))));
    }
    return !hn::AllFalse(lane_tag, hn::And(found, hn::FirstN(lane_tag, replications_)));
  }

  std::shared_ptr<const Workload> workload_;
  const Scenario& scenario_;
  const Multistage& wiring_;
  std::size_t replications_;
  bool at_inputs_;
  std::optional<Stage> entry_links_;
  SharedState shared_;
  std::vector<SwitchColumn> columns_;
  MemoryBank memories_;
  ProcessorBank processors_;
  std::optional<SenderCounter> senders_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
