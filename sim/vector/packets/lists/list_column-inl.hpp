// FifoSwitches::run_cycle() for one stage of a ListFabric.
#if defined(CROSSPOINT_LIST_COLUMN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LIST_COLUMN_INL
#undef CROSSPOINT_LIST_COLUMN_INL
#else
#define CROSSPOINT_LIST_COLUMN_INL
#endif

#include "sim/vector/packets/lists/list_level-inl.hpp"
#include "sim/vector/packets/lists/ranking-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ListColumn {
 public:
  /// Keeps references to all but `plan`.
  ListColumn(const Scenario& scenario, const ColumnPlan& plan, LanePool& pool,
             const SwitchDraws& draws, Departures& departures)
      : plan_(plan),
        size_(plan.wiring->size()),
        arbiter_(*scenario.network.arbiter),
        one_at_a_time_(scenario.network.input_buffered()),
        pool_(&pool),
        draws_(&draws),
        departures_(&departures),
        outputs_(pool, plan.wiring->lines_out(), plan.wiring->lines_in(), plan.rules,
                 scenario.traffic.classes.size()),
        ranking_(size_, arbiter_.by_age || scenario.traffic.classes.size() > 1),
        bids_(size_.inputs),
        room_(size_.outputs),
        link_free_at_(one_at_a_time_ && departures.linger() ? plan.wiring->lines_out() : 0),
        first_inputs_(arbiter_.by_rotation ? plan.wiring->lines_out() : 0),
        turn_places_(arbiter_.by_rotation ? plan.wiring->lines_in() : 0),
        turn_inputs_(arbiter_.by_rotation ? plan.wiring->lines_in() : 0) {}

  ListLevel& outputs() { return outputs_; }
  const ListLevel& outputs() const { return outputs_; }

  /// Gives the packets that were in the queues `upstream`.
  HWY_NOINLINE Vector run(ListLevel& upstream, Cycle now) {
    Vector occupancy = zero();
    outputs_.links().open();
    for (std::size_t node = 0, nodes = plan_.wiring->switches(); node < nodes; ++node) {
      occupancy = hn::Add(occupancy, collect_bids(upstream, node, now));
      ranking_.rank(bids_);
      find_room(node, now);
      grant(upstream, node, now);
    }
    take_slots(outputs_.links().close(now), now);
    const std::span<const Word> inputs = turn_inputs_.take();
    for (std::size_t index = 0; const Word place : turn_places_.take()) {
      first_inputs_.words()[place] = inputs[index++];
    }
    return occupancy;
  }

 private:
  /// Each lane's entry `index` of the `count` cells from `first` on.
  static HWY_INLINE Vector look_up(const CellRow& cells, std::size_t first, std::size_t count,
                                   Vector index) {
    if (constexpr std::size_t most_blends = 8; count > most_blends) {
      return gather(cells.words() + first * lanes, places(hn::Min(index, splat(count - 1))));
    }
    Vector found = cells[first].load();
    for (std::size_t entry = 1; entry < count; ++entry) {
      found = hn::IfThenElse(hn::Eq(index, splat(entry)), cells[first + entry].load(), found);
    }
    return found;
  }

  HWY_INLINE Vector collect_bids(ListLevel& upstream, std::size_t node, Cycle now) {
    Vector occupancy = zero();
    for (std::size_t input = 0; input < size_.inputs; ++input) {
      const std::size_t port = node * size_.inputs + input;
      const std::size_t line = plan_.wiring->input_lines()[port];
      const auto [ids, priority] = upstream.queues().heads(line);
      const Vector output = wanted_output(ids, port);
      ListBid& bid = bids_[input];
      bid.id.store(ids);
      bid.output.store(hn::IfThenElse(departures_->can_leave(upstream, line, ids, now), output,
                                      splat(size_.outputs + input)));
      bid.priority.store(priority);
      if (arbiter_.by_age) {
        bid.birth.store(pool_->birth(ids));
      }
      bid.tie_break.store(tie_break(node, input, output));
      occupancy = hn::Add(occupancy, upstream.packets(line));
    }
    return occupancy;
  }

  HWY_INLINE Vector wanted_output(Vector ids, std::size_t port) const {
    if (size_.outputs == 1) {
      return zero();
    }
    if (draws_->renews_routes(plan_)) {
      return draws_->renewed_output(plan_, port);
    }
    return hn::And(hn::ShiftRightSame(pool_->route(ids), plan_.digit_shift),
                   splat(std::bit_ceil(size_.outputs) - 1));
  }

  HWY_INLINE Vector tie_break(std::size_t node, std::size_t input, Vector output) const {
    if (arbiter_.by_rotation) {
      const Vector first = look_up(first_inputs_, node * size_.outputs, size_.outputs, output);
      return flag(less(splat(input), first));  // It has had its turn.
    }
    if (!arbiter_.by_chance || size_.inputs == 1) {
      return zero();
    }
    return size_.inputs == 2 ? hn::Xor(flag(draws_->coin(plan_, node)), splat(input))
                             : draws_->tie_break(plan_, node * size_.inputs + input);
  }

  HWY_INLINE void find_room(std::size_t node, Cycle now) {
    for (std::size_t output = 0; output < size_.outputs; ++output) {
      const std::size_t line = node * size_.outputs + output;
      Vector room = outputs_.credits(line, now);
      room = one_at_a_time_ ? hn::Min(room, splat(1)) : room;
      room_[output].store(link_free_at_.size() == 0
                              ? room
                              : hn::IfThenElseZero(is_due(link_free_at_[line].load(), now), room));
    }
  }

  /// Sends the bids that find room, those for one output in their order.
  HWY_INLINE void grant(ListLevel& upstream, std::size_t node, Cycle now) {
    const Vector first_output = splat(node * size_.outputs);
    Vector last_place = zero();
    for (std::size_t input = 0; input < size_.inputs; ++input) {
      ListBid& bid = bids_[input];
      const Vector output = bid.output.load();
      const Vector place = bid.place.load();
      const Vector room = look_up(room_, 0, size_.outputs, output);
      const Mask present = less(output, splat(size_.outputs));
      const Mask granted = hn::And(present, less(place, room));
      const Vector target = places(hn::Add(first_output, output));
      departures_->settle(upstream, plan_.wiring->line_into(node, input),
                          {bid.id.load(), bid.priority.load()}, granted,
                          hn::AndNot(granted, present), plan_.refusal, now);
      outputs_.links().append(target, bid.id.load(), hn::And(granted, hn::Eq(place, zero())));
      if (arbiter_.by_rotation) {
        pass_turn(bid, input, room, target, granted);
      }
      if (plan_.usage != nullptr) {
        plan_.usage->bids.add(present);
        plan_.usage->grants.add(granted);
      }
      bid.place.store(hn::IfThenElseZero(granted, place));
      last_place = hn::Max(last_place, bid.place.load());
    }
    for (std::size_t place = 1; any(less(splat(place - 1), last_place)); ++place) {
      for (const ListBid& bid : bids_) {
        outputs_.links().append(places(hn::Add(first_output, bid.output.load())), bid.id.load(),
                                hn::Eq(bid.place.load(), splat(place)));
      }
    }
  }

  /// As Arbiter::record().
  HWY_INLINE void pass_turn(const ListBid& bid, std::size_t input, Vector room, Vector target,
                            Mask granted) {
    const Vector deciding =
        hn::IfThenZeroElse(less(bid.rivals.load(), room), hn::Sub(room, splat(1)));
    const Mask decides = hn::And(granted, hn::Eq(bid.place.load(), deciding));
    turn_places_.append(target, decides);
    turn_inputs_.append(splat(input + 1 == size_.inputs ? 0 : input + 1), decides);
  }

  void take_slots(DelayLine::Batch sent, Cycle now) {
    for (const Word place : sent.places) {
      outputs_.take_slot(place);
    }
    for (std::size_t index = 0; link_free_at_.size() > 0 && index < sent.ids.size(); ++index) {
      link_free_at_.words()[sent.places[index]] = now + departures_->duration(sent.ids[index]);
    }
    for (std::size_t index = 0; plan_.usage != nullptr && index < sent.ids.size(); ++index) {
      const Word place = sent.places[index];
      plan_.usage->links[place / lanes].lane[place % lanes] +=
          departures_->duration(sent.ids[index]);
    }
  }

  ColumnPlan plan_;
  SwitchSize size_;
  Arbitration arbiter_;
  bool one_at_a_time_;  ///< Whether an output takes one packet per cycle at most.
  LanePool* pool_;
  const SwitchDraws* draws_;
  Departures* departures_;
  ListLevel outputs_;
  Ranking ranking_;

  // Of the switch in hand.
  std::vector<ListBid> bids_;
  CellRow room_;

  CellRow link_free_at_;
  CellRow first_inputs_;
  WorkList turn_places_;
  WorkList turn_inputs_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
