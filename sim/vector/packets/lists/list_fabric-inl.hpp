// The packet fabric for any multistage network: switches of any size, queues of any length, and
// packets of several flits. Its packets stay in a pool, and its queues are lists of their numbers.
#if defined(CROSSPOINT_LIST_FABRIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LIST_FABRIC_INL
#undef CROSSPOINT_LIST_FABRIC_INL
#else
#define CROSSPOINT_LIST_FABRIC_INL
#endif

#include "sim/vector/packets/lists/list_column-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ListFabric final : public PacketFabric {
 public:
  /// `pool` must outlive it.
  ListFabric(const Workload& workload, Direction direction, std::size_t first_replication,
             LanePool& pool)
      : PacketFabric(workload, direction, first_replication),
        pool_(&pool),
        has_flits_(scenario_.mean_flits(direction) > 1),
        departures_(scenario_, direction, pool, most_lines()),
        latches_(pool, entry_links_, {1, 0, 0}, 1, false),
        copies_(wiring_.lines(0)),
        copy_routes_(wiring_.lines(0)),
        arriving_(exits_.size()),
        last_flit_at_(exits_.size()),
        chosen_(wiring_.lines(0)) {
    columns_.reserve(plans_.size());
    for (const ColumnPlan& plan : plans_) {
      columns_.emplace_back(scenario_, plan, pool, draws_, departures_);
    }
  }

 private:
  Vector packets_in(std::size_t column, std::size_t line) const override {
    return columns_[column].outputs().packets(line);
  }

  std::size_t most_lines() const {
    std::size_t most = 0;
    for (std::size_t level = 0; level <= wiring_.stages(); ++level) {
      most = std::max(most, wiring_.lines(level));
    }
    return most;
  }

  void fill_latches(Ports& offers, Cycle now) override {
    const bool is_reply = direction_ == Direction::replies;
    Vector attempts = zero();
    for (std::size_t source = 0; source < offers.size(); ++source) {
      Port& offer = offers[source];
      const Mask bids = departures_.can_leave(latches_, source, offer.present.load(), now);
      offer.present.store(zero(), bids);
      if (!is_reply) {
        offer.entered.store(splat(now));
      }
      const Vector route = route_to_((is_reply ? offer.processor : offer.module).load());
      copy_routes_[source].store(
          hn::Or(route, hn::ShiftLeft<LanePool::priority_shift>(offer.priority.load())));
      copies_[source].store(zero());
      chosen_.append(places(source), bids);
      count_attempts(source, bids, attempts);
    }
    attempts_.add(attempts);
    latched_.store(attempts);
    const std::span<const Word> all = chosen_.take();
    pool_->reserve(all.size());
    for (const Word place : all) {
      copies_.words()[place] =
          pool_->add(offers[place / lanes], place % lanes, copy_routes_.words()[place]);
    }
    for (std::size_t source = 0; source < offers.size(); ++source) {
      latches_.queues().replace(source, {copies_[source].load(), copy_routes_[source].load()});
    }
  }

  void run_column(std::size_t column, Cycle now) override {
    ListLevel& upstream = column == 0 ? latches_ : columns_[column - 1].outputs();
    upstream.land(now);
    occupancy_[column].add(columns_[column].run(upstream, now));
    departures_.flush(upstream, plans_[column].refusal, returned_, lost_);
  }

  Vector empty_latches(Ports& offers) override {
    Vector taken = latched_.load();
    for (std::size_t source = 0; source < offers.size(); ++source) {
      const Vector copies = latches_.queues().heads(source).ids;
      const Mask refused = positive(copies);
      pool_->remove(copies, refused);
      offers[source].present.store(splat(1), refused);
      taken = minus(taken, refused);
    }
    return taken;
  }

  void eject(const CellRow* room, Refusal refusal, Cycle now) override {
    ListLevel& level = columns_.back().outputs();
    const Departures::Rules rules{refusal, level.queues().classes(), departures_.linger()};
    level.land(now);
    Vector occupancy = zero();
    Vector flits = zero();
    for (std::size_t line = 0; line < exits_.size(); ++line) {
      const Vector heads = level.queues().heads(line).ids;
      const Mask ready = departures_.can_leave(level, line, heads, now);
      const Mask leaves = room != nullptr ? hn::And(ready, positive((*room)[line].load())) : ready;
      occupancy = hn::Add(occupancy, level.packets(line));
      departures_.settle(level, line, heads, leaves, hn::AndNot(leaves, ready), rules, now);
      const Vector whole =
          has_flits_ ? assemble(line, heads, leaves, now) : hn::IfThenElseZero(leaves, heads);
      pool_->show(whole, arrivals_[exits_[line]]);
      pool_->remove(whole, positive(whole));
      flits = hn::Add(flits, hn::IfThenElseZero(positive(whole), departures_.flits(whole)));
    }
    level.queues().move_up();
    occupancy_.back().add(occupancy);
    flits_.add(flits);
    departures_.flush(level, refusal, returned_, lost_);
  }

  /// Takes in the `heads` whose first flit `arrives`, and gives the packets whose last one does.
  HWY_INLINE Vector assemble(std::size_t line, Vector heads, Mask arrives, Cycle now) {
    const Vector before_transfer = splat(now - scenario_.network.transfer_cycles());
    arriving_[line].store(heads, arrives);
    last_flit_at_[line].store(hn::Add(before_transfer, departures_.duration(heads)), arrives);
    return hn::IfThenElseZero(hn::Eq(last_flit_at_[line].load(), splat(now)),
                              arriving_[line].load());
  }

  LanePool* pool_;
  bool has_flits_;
  Departures departures_;
  ListLevel latches_;
  // What this cycle puts into them, and how many.
  CellRow copies_;
  CellRow copy_routes_;
  Cell latched_;
  std::vector<ListColumn> columns_;
  // The last packet whose first flit has reached each destination.
  CellRow arriving_;
  CellRow last_flit_at_;
  WorkList chosen_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
