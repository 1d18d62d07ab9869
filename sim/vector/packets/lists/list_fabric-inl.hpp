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
        departures_(pool, most_lines(), scenario_.network.transfer_cycles(), has_flits_),
        latches_(pool, wiring_.lines(0), 0, {1, 0, 0}, scenario_.traffic.classes.size()),
        arriving_(exits_.size()),
        last_flit_at_(exits_.size()),
        chosen_(most_lines()) {
    columns_.reserve(plans_.size());
    for (const ColumnPlan& plan : plans_) {
      columns_.emplace_back(scenario_, plan, pool, draws_, departures_);
    }
  }

  Vector run_cycle(Cycle now, Ports& offers, const CellRow* room) override {
    draws_.begin_cycle(now);
    returned_.clear();
    fill_latches(offers, now);
    if (!at_inputs_) {
      eject(room, now);
    }
    for (std::size_t column = columns_.size(); column-- > 0;) {
      ListLevel& upstream = column == 0 ? latches_ : columns_[column - 1].outputs();
      upstream.land(now);
      occupancy_[column].add(columns_[column].run(upstream, now));
      departures_.flush(upstream, plans_[column].refusal, returned_, lost_);
    }
    if (at_inputs_) {
      eject(room, now);
    }
    return empty_latches(offers);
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

  /// A sender bids through a copy of its packet. It keeps the offer only if that is refused.
  void fill_latches(Ports& offers, Cycle now) {
    const bool is_reply = direction_ == Direction::replies;
    Vector attempts = zero();
    for (std::size_t source = 0; source < offers.size(); ++source) {
      Port& offer = offers[source];
      const Mask bids = departures_.can_leave(latches_, source, offer.present.load(), now);
      offer.present.store(zero(), bids);
      if (!is_reply) {
        offer.entered.store(splat(now));
      }
      chosen_.append(places(source), bids);
      count_attempts(source, bids, attempts);
    }
    attempts_.add(attempts);
    latched_.store(attempts);
    const std::span<const Word> all = chosen_.take();
    pool_->reserve(all.size());
    for (const Word place : all) {
      const LanePacket packet = offers[place / lanes].packet(place % lanes);
      latches_.queues().push(
          place, pool_->add(packet, routes_[is_reply ? packet.processor : packet.module]));
    }
  }

  Vector empty_latches(Ports& offers) {
    Vector taken = latched_.load();
    for (std::size_t source = 0; source < offers.size(); ++source) {
      const LinkedQueues::Heads copies = latches_.queues().heads(source);
      if (const Mask refused = positive(copies.ids); any(refused)) {
        latches_.queues().pop(source, copies, refused);
        offers[source].present.store(splat(1), refused);
        chosen_.append(copies.ids, refused);
        taken = minus(taken, refused);
      }
    }
    for (const Word id : chosen_.take()) {
      pool_->remove(id);
    }
    return taken;
  }

  void eject(const CellRow* room, Cycle now) {
    ListLevel& level = columns_.back().outputs();
    const Refusal refusal =
        room != nullptr ? refusal_inside(scenario_, direction_) : Refusal::stays;
    const Vector before_transfer = splat(now - scenario_.network.transfer_cycles());
    level.land(now);
    Vector occupancy = zero();
    for (std::size_t line = 0; line < exits_.size(); ++line) {
      const LinkedQueues::Heads heads = level.queues().heads(line);
      const Mask ready = departures_.can_leave(level, line, heads.ids, now);
      const Mask leaves = room != nullptr ? hn::And(ready, positive((*room)[line].load())) : ready;
      occupancy = hn::Add(occupancy, level.packets(line));
      departures_.settle(level, line, heads, leaves, hn::AndNot(leaves, ready), refusal, now);
      const std::size_t exit = exits_[line];
      arriving_[exit].store(heads.ids, leaves);
      Mask arrives = leaves;
      if (has_flits_) {
        last_flit_at_[exit].store(hn::Add(before_transfer, departures_.duration(heads.ids)),
                                  leaves);
        arrives = hn::And(positive(arriving_[exit].load()),
                          hn::Eq(last_flit_at_[exit].load(), splat(now)));
      }
      arrivals_[exit].present.store(flag(arrives));
      chosen_.append(places(exit), arrives);
    }
    occupancy_.back().add(occupancy);
    departures_.flush(level, refusal, returned_, lost_);
    deliver();
  }

  void deliver() {
    const bool strays = direction_ == Direction::requests;  // Under renewal routing.
    for (const Word place : chosen_.take()) {
      LanePacket packet = pool_->remove(arriving_.words()[place]);
      packet.module = strays ? static_cast<Word>(place / lanes) : packet.module;
      arrivals_[place / lanes].set(place % lanes, packet);
      flits_.lane[place % lanes] += packet.flits;
    }
  }

  LanePool* pool_;
  bool has_flits_;
  Departures departures_;
  ListLevel latches_;
  Cell latched_;  ///< How many of them this cycle has filled.
  std::vector<ListColumn> columns_;
  // The last packet whose first flit has reached each destination.
  CellRow arriving_;
  CellRow last_flit_at_;
  WorkList chosen_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
