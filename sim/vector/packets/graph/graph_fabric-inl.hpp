// Blocking switches with first-in, first-out queues, on any graph with one path between each pair.
// It gives the counts of PacketFabric or of WiredFabric in the plain engine.
#if defined(CROSSPOINT_GRAPH_FABRIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_GRAPH_FABRIC_INL
#undef CROSSPOINT_GRAPH_FABRIC_INL
#else
#define CROSSPOINT_GRAPH_FABRIC_INL
#endif

#include "sim/vector/packets/graph/graph_switches-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// See Travellers for `IsRich`.
template <bool IsRich>
class GraphFabric final : public LaneFabric {
 public:
  GraphFabric(const Workload& workload, Direction direction, std::size_t first_replication)
      : LaneFabric(workload.scenario(), direction, exits_of(workload.scenario(), direction)),
        network_(workload.scenario().network),
        graph_(workload.wiring(direction).graph),
        is_reply_(direction == Direction::replies),
        queues_(network_, graph_),
        ends_(workload.scenario(), direction, arrivals_),
        switches_(workload, direction, first_replication, queues_, ends_, counts_),
        exits_(graph_.exits()),
        owned_(graph_.stages() + 1),
        queued_(owned_.size()),
        occupancy_(owned_.size()),
        finishes_late_(owned_.size(), !graph_.feeds_forward()) {
    std::erase_if(exits_, [this](Word link) { return !switches_.has_queue(link); });
    for (Word number = 0; const Graph::Link& link : graph_.links()) {
      const std::size_t stage = graph_.stage_of(network_.input_buffered() ? link.to : link.from);
      owned_[stage].push_back(number);
      if (switches_.has_queue(number)) {
        queued_[stage].push_back(number);
      } else if (switches_.is_wire(number)) {
        finishes_late_[graph_.stage_of(link.from)] = true;
      }
      ++number;
    }
  }

  /// A link's room is what its length leaves. A slot is therefore free for the same cycle just if
  /// its packet is taken out before the link is filled.
  Vector run_cycle(Cycle now, Ports& offers, const CellRow* room) override {
    ends_.begin_cycle(offers, room, now);
    counts_ = {};
    note_start(now);
    if (network_.slot_admission() == Admission::same_cycle) {
      run_backwards(now);
    } else {
      run_forwards(now);
    }
    flits_.add(counts_.flits.load());
    return counts_.taken.load();
  }

  void end_cycle(Cycle /*now*/) override {
    for (std::size_t stage = 1; stage < owned_.size() && usage_of(stage) != nullptr; ++stage) {
      for (std::size_t line = 0; line < owned_[stage].size(); ++line) {
        usage_of(stage)->queues[line].add(queues_.length(owned_[stage][line]));
      }
    }
  }

  using LaneFabric::report;
  void report(std::size_t lane, Counts& counts) const override {
    counts.flits += flits_.lane[lane];
    for (std::size_t link = 0; network_.slots() == unbounded && link < graph_.links().size();
         ++link) {
      Cell length;
      length.store(queues_.length(link));
      counts.longest_queue = std::max<std::uint64_t>(counts.longest_queue, length.lane[lane]);
    }
    if (!is_reply_) {
      counts.attempts = attempts_.lane[lane];
      for (const Total& stage : std::span(occupancy_).subspan(1)) {
        counts.occupancy.push_back(stage.lane[lane]);
      }
    }
  }

  QueueLengths queue_lengths() const override {
    QueueLengths all(graph_.stages());
    for (std::size_t stage = 1; stage <= all.size(); ++stage) {
      for (const Word link : owned_[stage]) {
        all[stage - 1].push_back(hn::GetLane(hn::SumOfLanes(lane_tag, queues_.length(link))));
      }
    }
    return all;
  }

 private:
  void note_start(Cycle now) {
    if (is_reply_) {
      return;
    }
    for (std::size_t stage = 1; stage < queued_.size(); ++stage) {
      Vector packets = zero();
      for (const Word link : queued_[stage]) {
        packets = hn::Add(packets, queues_.length(link));
      }
      occupancy_[stage].add(packets);
    }
    Vector attempts = zero();
    for (std::size_t source = 0; source < graph_.sources(); ++source) {
      const Mask offers = ends_.has_offer(source);
      count_attempts(source,
                     switches_.has_queue(source) ? queues_.is_clear(source, offers, now)
                                                 : queues_.can_send(source, offers, now),
                     attempts);
    }
    attempts_.add(attempts);
  }

  void run_forwards(Cycle now) {
    inject(now);
    for (std::size_t stage = 1; stage <= graph_.stages(); ++stage) {
      switches_.run(stage, !finishes_late_[stage], usage_of(stage), now);
    }
    for (std::size_t stage = graph_.stages(); stage > 0; --stage) {
      if (finishes_late_[stage]) {
        switches_.finish(stage, usage_of(stage), now);
      }
    }
    eject(now);
  }

  void run_backwards(Cycle now) {
    if (!network_.input_buffered()) {
      eject(now);
    }
    for (std::size_t stage = graph_.stages(); stage > 0; --stage) {
      switches_.run(stage, /*finishes=*/true, usage_of(stage), now);
    }
    inject(now);
    if (network_.input_buffered()) {
      eject(now);
    }
  }

  /// Where its link has a queue, a sender needs only a credit.
  HWY_NOINLINE void inject(Cycle now) {
    Vector taken = counts_.taken.load();
    for (std::size_t source = 0; source < graph_.sources() && switches_.has_queue(source);
         ++source) {
      const Mask enters = queues_.has_room(source, ends_.has_offer(source), now);
      queues_.push(source, ends_.offer(source), enters, now);
      ends_.take_offer(source, enters);
      taken = plus(taken, enters);
    }
    counts_.taken.store(taken);
  }

  /// Hands the heads of the last queues to the destinations that have room.
  HWY_NOINLINE void eject(Cycle now) {
    Vector flits = counts_.flits.load();
    for (const Word link : exits_) {
      const std::size_t destination = graph_.links()[link].to.index;
      const Mask leaves = ends_.has_room(destination, queues_.has_head(link, now));
      flits = hn::Add(flits, ends_.deliver(destination, queues_.head(link), leaves));
      queues_.pop(link, leaves, now);
    }
    counts_.flits.store(flits);
  }

  const Network& network_;
  const Graph& graph_;
  bool is_reply_;
  EndCounts counts_;
  LinkQueues<IsRich> queues_;
  GraphEnds<IsRich> ends_;
  GraphSwitches<IsRich> switches_;
  std::vector<Word> exits_;  ///< The exits that have a queue.
  // By stage.
  std::vector<std::vector<Word>> owned_;   ///< As Links::buffered_in().
  std::vector<std::vector<Word>> queued_;  ///< The owned links that have a queue.
  std::vector<Total> occupancy_;
  std::vector<bool> finishes_late_;  ///< Only after all stages have run.
  Total flits_;
};

inline std::unique_ptr<LaneFabric> make_graph_fabric(const Workload& workload, Direction direction,
                                                     std::size_t first_replication) {
  const Scenario& scenario = workload.scenario();
  if (scenario.network.transfer_cycles() > 1 || scenario.mean_flits(direction) > 1 ||
      (direction == Direction::replies && FieldsInUse(scenario).service)) {
    return std::make_unique<GraphFabric<true>>(workload, direction, first_replication);
  }
  return std::make_unique<GraphFabric<false>>(workload, direction, first_replication);
}

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
