// What packet fabrics share, however they keep their queues: the columns of switches, the routes,
// the random numbers and the statistics.
#if defined(CROSSPOINT_PACKET_FABRIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PACKET_FABRIC_INL
#undef CROSSPOINT_PACKET_FABRIC_INL
#else
#define CROSSPOINT_PACKET_FABRIC_INL
#endif

#include <algorithm>

#include "sim/clocked/switches/refusal.hpp"
#include "sim/vector/fabric-inl.hpp"
#include "sim/vector/streams-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// A table of distinct numbers that costs nothing to look up where it changes none.
class Renumbering {
 public:
  explicit Renumbering(std::vector<Word> table)
      : table_(std::move(table)),
        changes_(!std::ranges::is_sorted(table_) || table_.back() + 1 != table_.size()) {}

  /// The table must leave no number out.
  Renumbering inverse() const {
    std::vector<Word> table(table_.size());
    for (Word number = 0; number < table.size(); ++number) {
      table[table_[number]] = number;
    }
    return Renumbering(std::move(table));
  }

  Word operator[](Word number) const { return table_[number]; }
  HWY_INLINE Vector operator()(Vector numbers) const {
    return changes_ ? gather(table_.data(), numbers) : numbers;
  }

 private:
  std::vector<Word> table_;
  bool changes_;
};

struct QueueRules {
  std::size_t slots;
  std::size_t link_delay;
  std::size_t credit_delay;  ///< 0 for same-cycle admission.
};

/// A column is a stage of switches with the queues that it fills. Where buffers are at the inputs,
/// the links into the first of them are a column of 1x1 switches, and the last one fills latches.
struct ColumnPlan {
  const Stage* wiring;
  std::size_t stage;  ///< 0 for those links.
  QueueRules rules;
  Refusal refusal;  ///< In the queues that feed it.
  // The places of its random draws, as Links::random_place() numbers them.
  std::size_t first_switch;
  std::size_t first_link;
  int digit_shift;  ///< Where its output stands in a route.
  LaneFabric::StageUsage* usage;
};

/// The draws of a fabric's switches in one cycle.
class SwitchDraws {
 public:
  SwitchDraws(const Workload& workload, Direction direction, std::size_t first_replication,
              std::size_t coins)
      : workload_(&workload),
        arbitration_(
            workload.scenario().run.seed, first_replication,
            direction == Direction::requests ? Purpose::arbitration : Purpose::reply_arbitration),
        routing_(workload.scenario().run.seed, first_replication, Purpose::routing),
        renews_routes_(direction == Direction::requests &&
                       workload.scenario().network.routing == Routing::renewal),
        by_chance_(workload.scenario().network.arbiter->by_chance),
        coins_((coins + 63) / 64) {}

  void begin_cycle(Cycle now) {
    now_ = now;
    coins_.draw(arbitration_, now);
  }

  void begin_column(const ColumnPlan& column) {
    if (by_chance_ && column.wiring->size().inputs > 2) {
      tie_breaks_.resize(column.wiring->lines_in());
      tie_breaks_.draw(arbitration_, now_, places_of_coins + column.first_link);
    }
  }

  /// Where input 1 of a switch with two goes first.
  HWY_INLINE Mask coin(const ColumnPlan& column, std::size_t node) const {
    return coins_.coin(column.first_switch + node);
  }
  /// For the bid at a `port`, which numbers the inputs of all switches of the column.
  HWY_INLINE Vector tie_break(const ColumnPlan& column, std::size_t port) const {
    return tie_breaks_[column.wiring->input_lines()[port]].first;
  }

  bool renews_routes(const ColumnPlan& column) const { return renews_routes_ && column.stage > 0; }
  HWY_INLINE Vector renewed_output(const ColumnPlan& column, std::size_t port) const {
    const Streams::Words words = routing_.draw(now_, column.first_switch + port / 2);
    const Chance upper = workload_->upper_chance((column.stage - 1) * column.wiring->lines_in() +
                                                 column.wiring->input_lines()[port]);
    return flag(hn::Not(happens(upper, port % 2 == 0 ? words.first : words.second)));
  }

 private:
  const Workload* workload_;
  Streams arbitration_;
  Streams routing_;
  bool renews_routes_;
  bool by_chance_;
  Draws coins_;
  Draws tie_breaks_{0};  ///< Of the column in hand, by the line that a bid comes from.
  Cycle now_ = 0;
};

class PacketFabric : public LaneFabric {
 public:
  /// The columns run from the last to the first, so each knows the room that this cycle has freed.
  Vector run_cycle(Cycle now, Ports& offers, const CellRow* room) final {
    draws_.begin_cycle(now);
    returned_.clear();
    fill_latches(offers, now);
    const Refusal at_exits =
        room != nullptr ? refusal_inside(scenario_, direction_) : Refusal::stays;
    if (!at_inputs_) {
      eject(room, at_exits, now);
    }
    for (std::size_t column = plans_.size(); column-- > 0;) {
      draws_.begin_column(plans_[column]);
      run_column(column, now);
    }
    if (at_inputs_) {
      eject(room, at_exits, now);
    }
    return empty_latches(offers);
  }

  void end_cycle(Cycle /*now*/) final {
    for (std::size_t stage = 1; stage <= wiring_.stages() && usage_of(stage) != nullptr; ++stage) {
      std::vector<Total>& queues = usage_of(stage)->queues;
      for (std::size_t line = 0; line < queues.size(); ++line) {
        queues[line].add(packets_in(stage - 1, line));
      }
    }
  }

  using LaneFabric::report;
  void report(std::size_t lane, Counts& counts) const final {
    counts.flits += flits_.lane[lane];
    for (std::size_t column = 0; scenario_.network.slots() == unbounded && column < plans_.size();
         ++column) {
      for (std::size_t line = 0; line < plans_[column].wiring->lines_out(); ++line) {
        Cell length;
        length.store(packets_in(column, line));
        counts.longest_queue = std::max<std::uint64_t>(counts.longest_queue, length.lane[lane]);
      }
    }
    if (direction_ == Direction::requests) {
      counts.attempts = attempts_.lane[lane];
      counts.lost = counts.lost_requests = lost(lane);
      for (std::size_t stage = 1; stage <= wiring_.stages(); ++stage) {
        counts.occupancy.push_back(occupancy_[stage].lane[lane]);
      }
    }
  }

  QueueLengths queue_lengths() const final {
    QueueLengths all(wiring_.stages());
    for (std::size_t column = 0; column < all.size(); ++column) {
      for (std::size_t line = 0; line < plans_[column].wiring->lines_out(); ++line) {
        all[column].push_back(hn::GetLane(hn::SumOfLanes(lane_tag, packets_in(column, line))));
      }
    }
    return all;
  }

 protected:
  PacketFabric(const Workload& workload, Direction direction, std::size_t first_replication)
      : LaneFabric(workload.scenario(), direction, exits_of(workload.scenario(), direction)),
        scenario_(workload.scenario()),
        direction_(direction),
        wiring_(workload.multistage(direction)),
        at_inputs_(scenario_.network.input_buffered()),
        entry_links_({1, 1}, wiring_.lines(0), std::identity{}, 1, [](std::size_t) { return 0; }),
        plans_(plan_columns()),
        draws_(workload, direction, first_replication, coins_needed()),
        route_to_(routes()),
        exits_(arrivals_.size()),
        occupancy_(plans_.size() + 1) {
    for (Word destination = 0; destination < exits_.size(); ++destination) {
      exits_[wiring_.path(0, destination).back()] = destination;
    }
  }

  const Scenario& scenario_;
  Direction direction_;
  const Multistage& wiring_;
  bool at_inputs_;
  Stage entry_links_;
  std::vector<ColumnPlan> plans_;
  SwitchDraws draws_;
  Renumbering route_to_;     ///< Each destination: the outputs of all stages in one word.
  std::vector<Word> exits_;  ///< The destination of each line out of the last stage.
  /// The packets that wait in front of each column, and then of the exits, summed over the cycles.
  std::vector<Total> occupancy_;
  Total flits_;

 private:
  /// A sender bids through a latch, which is a queue of one slot with a copy of its offer.
  virtual void fill_latches(Ports& offers, Cycle now) = 0;
  virtual void run_column(std::size_t column, Cycle now) = 0;
  /// Hands the heads of the last queues to the destinations that have `room`.
  virtual void eject(const CellRow* room, Refusal refusal, Cycle now) = 0;
  /// Clears the offers that have left their latches, and gives their number.
  virtual Vector empty_latches(Ports& offers) = 0;
  /// The packets in a queue that a column fills, or on their way there.
  virtual Vector packets_in(std::size_t column, std::size_t line) const = 0;

  std::vector<ColumnPlan> plan_columns() {
    const Network& network = scenario_.network;
    const QueueRules to_queue{network.slots(), network.hop_time(), network.credit_time()};
    const QueueRules to_latch{1, 0, 0};
    std::vector<ColumnPlan> plans;
    std::size_t switches = 0;
    std::size_t links = 0;
    for (std::size_t stage = at_inputs_ ? 0 : 1; stage <= wiring_.stages(); ++stage) {
      const Stage& wiring = stage == 0 ? entry_links_ : wiring_.stage(stage);
      for (ColumnPlan& earlier : plans) {
        earlier.digit_shift += static_cast<int>(std::bit_width(wiring.size().outputs - 1));
      }
      plans.push_back({&wiring, stage,
                       at_inputs_ && stage == wiring_.stages() ? to_latch : to_queue,
                       plans.empty() ? refusal_at_sender(scenario_, direction_)
                                     : refusal_inside(scenario_, direction_),
                       switches, links, 0, usage_of(stage)});
      switches += wiring.switches();
      links += wiring.lines_in();
    }
    return plans;
  }

  std::vector<Word> routes() const {
    std::vector<Word> all(arrivals_.size());
    for (std::size_t destination = 0; destination < all.size(); ++destination) {
      for (const ColumnPlan& column : std::span(plans_).last(wiring_.stages())) {
        all[destination] |= column.wiring->routes()[destination] << column.digit_shift;
      }
    }
    return all;
  }

  std::size_t coins_needed() const {
    std::size_t coins = 0;
    for (const ColumnPlan& column : plans_) {
      const bool tosses = scenario_.network.arbiter->by_chance && column.wiring->size().inputs == 2;
      coins = tosses ? column.first_switch + column.wiring->switches() : coins;
    }
    return coins;
  }
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
