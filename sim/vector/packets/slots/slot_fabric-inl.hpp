// The fastest packet fabric, for narrow switches with short queues; see suits_slots(). A packet is
// two words, and a queue a row of slots that every cycle rewrites in all lanes without a branch.
#if defined(CROSSPOINT_SLOT_FABRIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_SLOT_FABRIC_INL
#undef CROSSPOINT_SLOT_FABRIC_INL
#else
#define CROSSPOINT_SLOT_FABRIC_INL
#endif

#include <fmt/format.h>

#include "sim/vector/packets/slots/column-inl.hpp"
#include "sim/vector/vector_engine.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class SlotFabric final : public PacketFabric {
 public:
  SlotFabric(const Workload& workload, Direction direction, std::size_t first_replication,
             int stamp_bits)
      : PacketFabric(workload, direction, first_replication),
        is_reply_(direction == Direction::replies),
        names_source_(is_reply_ ? FieldsInUse(scenario_).module : FieldsInUse(scenario_).processor),
        route_bits_(std::countr_zero(wiring_.lines(0))),
        priority_mask_(static_cast<Word>(std::bit_ceil(scenario_.traffic.classes.size()) - 1)
                       << route_bits_),
        stamp_shift_(std::max(route_bits_ + std::popcount(priority_mask_), 32 - stamp_bits)),
        destination_of_(route_to_.inverse()),
        source_of_(signatures().inverse()),
        latches_(wiring_.lines(0), 1),
        refusals_(wiring_) {
    for (const ColumnPlan& plan : plans_) {
      columns_.emplace_back(scenario_.network, plan);
    }
  }

 private:
  Vector packets_in(std::size_t column, std::size_t line) const override {
    return columns_[column].outputs().packets(line);
  }

  /// What the route of a packet from each source has become at the exit: the inputs on its way.
  Renumbering signatures() const {
    std::vector<Word> all(wiring_.lines(0));
    for (std::size_t source = 0; source < all.size(); ++source) {
      const auto path = wiring_.path(source, 0);
      for (const ColumnPlan& column : std::span(plans_).last(wiring_.stages())) {
        all[source] |= static_cast<Word>(column.wiring->input_fed_by(path[column.stage - 1])
                                         << column.digit_shift);
      }
    }
    return Renumbering(std::move(all));
  }

  void fill_latches(Ports& offers, Cycle now) override {
    watch_stamps(now);
    Vector attempts = zero();
    Mask too_old = no_lane();
    for (std::size_t source = 0; source < offers.size(); ++source) {
      const Port& offer = offers[source];
      Vector tag = hn::Or(offer.module.load(), splat(now << stamp_shift_));
      if (is_reply_) {
        const Vector entered = offer.entered.load();
        tag = hn::Or(route_to_(offer.processor.load()), hn::ShiftLeftSame(entered, stamp_shift_));
        too_old =
            hn::Or(too_old, hn::AndNot(hn::Lt(hn::Sub(splat(now), entered), splat(half_period())),
                                       offer.is_present()));
      }
      if (priority_mask_ != 0) {
        tag = hn::Or(tag, hn::ShiftLeftSame(offer.priority.load(), route_bits_));
      }
      latches_[source].state().store(offer.present.load());
      latches_[source].store(0, {tag, offer.birth.load()});
      count_attempts(source, offer.is_present(), attempts);
    }
    attempts_.add(attempts);
    check_ages(too_old);
  }

  void run_column(std::size_t column, Cycle now) override {
    columns_[column].run(column == 0 ? latches_ : columns_[column - 1].outputs(),
                         {draws_, refusals_, lost_, occupancy_[column], priority_mask_});
    turn_back(column, now);
  }

  Vector empty_latches(Ports& offers) override {
    Vector taken = zero();
    for (std::size_t source = 0; source < offers.size(); ++source) {
      // A head that has left has made the state negative.
      const Vector state = latches_[source].state().load();
      offers[source].present.store(flag(positive(state)));
      taken = plus(taken, Queue::has_head_left(state));
    }
    return taken;
  }

  void eject(const CellRow* room, Refusal refusal, Cycle now) override {
    const Level::View queues = columns_.back().outputs().view();
    Vector occupancy = zero();
    Vector delivered = zero();
    Vector lost = zero();
    for (std::size_t line = 0; line < exits_.size(); ++line) {
      const Queue queue = queues[line];
      const Vector state = queue.state().load();
      const Mask ready = Queue::has_ready_head(state);
      const Mask leaves = room != nullptr ? hn::And(ready, positive((*room)[line].load())) : ready;
      refusals_.settle(queue, line, leaves, hn::AndNot(leaves, ready), refusal, lost);
      unpack(queue.load(0), leaves, now, arrivals_[exits_[line]]);
      occupancy = hn::Add(occupancy, Queue::packets(state));
      delivered = plus(delivered, leaves);
    }
    occupancy_.back().add(occupancy);
    flits_.add(delivered);
    lost_.add(lost);
    turn_back(wiring_.stages(), now);
  }

  HWY_INLINE void unpack(Packets packets, Mask present, Cycle now, Port& port) const {
    port.present.store(flag(present));
    port.birth.store(packets.birth);
    port.entered.store(hn::Sub(splat(now), age(packets.tag, now)));
    if (names_source_) {
      (is_reply_ ? port.module : port.processor)
          .store(source_of_(hn::And(packets.tag, splat(route_mask()))));
    }
    if (priority_mask_ != 0) {
      port.priority.store(
          hn::ShiftRightSame(hn::And(packets.tag, splat(priority_mask_)), route_bits_));
    }
  }

  void turn_back(std::size_t level, Cycle now) {
    refusals_.flush(level, [&](Word lane, Word source, Word tag, Word birth) {
      const Word destination = destination_of_[tag & route_mask()];
      returned_.push_back({lane,
                           {.birth = birth,
                            .entered = now - ((end_of(now) - tag) >> stamp_shift_),
                            .processor = is_reply_ ? destination : source,
                            .module = is_reply_ ? source : destination,
                            .priority = (tag & priority_mask_) >> route_bits_}});
    });
  }

  Word route_mask() const { return (Word{1} << route_bits_) - 1; }
  Cycle half_period() const { return Cycle{1} << (31 - stamp_shift_); }
  /// The highest tag that has the stamp of `now`.
  Word end_of(Cycle now) const { return ((now + 1) << stamp_shift_) - 1; }
  /// Right only while the stamp has not wrapped.
  HWY_INLINE Vector age(Vector tag, Cycle now) const {
    return hn::ShiftRightSame(hn::Sub(splat(end_of(now)), tag), stamp_shift_);
  }

  /// Twice in each period of the stamps, checks that no packet is half a period old. Then none can
  /// reach a whole period before the next check.
  void watch_stamps(Cycle now) {
    for (std::size_t column = 0; now % half_period() == 0 && column < columns_.size(); ++column) {
      for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
        const Queue queue = columns_[column].outputs()[line];
        const Vector state = queue.state().load();
        const Vector length = minus(Queue::packets(state), Queue::has_head_left(state));
        for (std::size_t slot = 0; slot < plans_[column].rules.slots; ++slot) {
          check_ages(hn::And(less(splat(slot), length),
                             less(splat(half_period() - 1), age(queue.tag(slot).load(), now))));
        }
      }
    }
  }

  HWY_INLINE void check_ages(Mask too_old) const {
    if (any(too_old)) {
      throw StampOverflow(fmt::format(
          "a packet spent {} cycles in the network, more than the vector engine can time",
          half_period()));
    }
  }

  bool is_reply_;
  bool names_source_;
  int route_bits_;
  Word priority_mask_;
  int stamp_shift_;
  Renumbering destination_of_;
  Renumbering source_of_;
  Level latches_;
  Refusals refusals_;
  std::vector<SlotColumn> columns_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
