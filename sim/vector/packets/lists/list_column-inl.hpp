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
        holds_links_(one_at_a_time_ && departures.linger()),
        pool_(&pool),
        draws_(&draws),
        departures_(&departures),
        enters_at_once_(can_enter_at_once(scenario, plan)),
        outputs_(pool, *plan.wiring, plan.rules, scenario.traffic.classes.size(), enters_at_once_),
        ranking_(size_, arbiter_, scenario.traffic.classes.size(),
                 one_at_a_time_ ? 1 : plan.rules.slots),
        bids_(size_.inputs),
        room_(size_.outputs),
        link_free_at_(holds_links_ ? plan.wiring->lines_out() : 0),
        first_inputs_(arbiter_.by_rotation ? plan.wiring->lines_out() : 0),
        turn_places_(arbiter_.by_rotation ? plan.wiring->lines_in() : 0),
        turn_inputs_(arbiter_.by_rotation ? plan.wiring->lines_in() : 0) {}

  ListLevel& outputs() { return outputs_; }
  const ListLevel& outputs() const { return outputs_; }

  /// Gives the packets that were in the queues `upstream`.
  Vector run(ListLevel& upstream, Cycle now) {
    outputs_.links().open();
    const Vector occupancy = run_any_switches(upstream, now);
    upstream.queues().move_up();
    outputs_.queues().link();
    take_slots(outputs_.links().close(now), now);
    const std::span<const Word> inputs = turn_inputs_.take();
    for (std::size_t index = 0; const Word place : turn_places_.take()) {
      first_inputs_[place / lanes].lane[place % lanes] = inputs[index++];
    }
    return occupancy;
  }

 private:
  static constexpr std::size_t most_blends = 8;

  static bool can_enter_at_once(const Scenario& scenario, const ColumnPlan& plan) {
    const bool rotates = scenario.network.switch_kind->refusal == Refusal::rotates;
    return plan.wiring->size().inputs <= most_blends && scenario.traffic.classes.size() == 1 &&
           (!rotates || plan.rules.link_delay <= 1);
  }

  /// Each lane's entry `index` of the `count` cells from `first` on.
  static HWY_INLINE Vector look_up(const Cell* first, std::size_t count, Vector index) {
    if (count > most_blends) {
      return gather(first->lane.data(), places(hn::Min(index, splat(count - 1))));
    }
    Vector found = first->load();
    for (std::size_t entry = 1; entry < count; ++entry) {
      found = hn::IfThenElse(hn::Eq(index, splat(entry)), first[entry].load(), found);
    }
    return found;
  }

  /// The switch in hand. One of a fixed `Radix` can be kept in registers.
  template <std::size_t Radix>
  struct Switch {
    std::span<ListBid, Radix> bids;
    std::span<Cell, Radix> room;  ///< At each output.
    std::size_t number;

    std::size_t line(std::size_t output) const { return number * room.size() + output; }
  };

  Vector run_any_switches(ListLevel& upstream, Cycle now) {
    if (size_ == SwitchSize{1, 1}) {
      return run_switches<1>(upstream, now);
    }
    return size_ == SwitchSize{2, 2} ? run_switches<2>(upstream, now)
                                     : run_switches<std::dynamic_extent>(upstream, now);
  }

  template <std::size_t Radix>
  HWY_NOINLINE Vector run_switches(ListLevel& upstream, Cycle now) {
    constexpr bool is_fixed = Radix != std::dynamic_extent;
    std::array<ListBid, is_fixed ? Radix : 1> bids;
    std::array<Cell, is_fixed ? Radix : 1> room;
    Switch<Radix> node{
        std::span<ListBid, Radix>(is_fixed ? bids.data() : bids_.data(), size_.inputs),
        std::span<Cell, Radix>(is_fixed ? room.data() : room_.data(), size_.outputs), 0};
    Vector occupancy = zero();
    for (const std::size_t count = plan_.wiring->switches(); node.number < count; ++node.number) {
      occupancy = hn::Add(occupancy, collect_bids(node, upstream, now));
      ranking_.rank(node.bids);
      find_room(node, now);
      const Vector most_granted = grant(node, upstream, now);
      if (enters_at_once_) {
        enter(node, now);
      } else {
        send(node, most_granted);
      }
    }
    return occupancy;
  }

  HWY_INLINE Vector collect_bids(auto node, ListLevel& upstream, Cycle now) {
    Vector occupancy = zero();
    for (std::size_t input = 0; input < node.bids.size(); ++input) {
      const std::size_t port = node.number * node.bids.size() + input;
      const std::size_t line = plan_.wiring->input_lines()[port];
      const auto [ids, routes] = upstream.queues().heads(line);
      const Vector output = wanted_output(routes, port, node.room.size());
      ListBid& bid = node.bids[input];
      bid.id.store(ids);
      bid.output.store(hn::IfThenElse(departures_->can_leave(upstream, line, ids, now), output,
                                      splat(node.room.size() + input)));
      bid.route.store(routes);
      bid.birth.store(arbiter_.by_age ? pool_->field(&LanePacket::birth, ids) : zero());
      bid.tie_break.store(tie_break(node, input, output));
      occupancy = hn::Add(occupancy, upstream.packets(line));
    }
    return occupancy;
  }

  HWY_INLINE Vector wanted_output(Vector routes, std::size_t port, std::size_t outputs) const {
    if (outputs == 1) {
      return zero();
    }
    if (draws_->renews_routes(plan_)) {
      return draws_->renewed_output(plan_, port);
    }
    return hn::And(hn::ShiftRightSame(routes, plan_.digit_shift),
                   splat(std::bit_ceil(outputs) - 1));
  }

  HWY_INLINE Vector tie_break(auto node, std::size_t input, Vector output) const {
    const std::size_t inputs = node.bids.size();
    if (arbiter_.by_rotation) {
      const Vector first = look_up(&first_inputs_[node.line(0)], node.room.size(), output);
      return flag(less(splat(input), first));  // It has had its turn.
    }
    if (!arbiter_.by_chance || inputs == 1) {
      return zero();
    }
    return inputs == 2 ? hn::Xor(flag(draws_->coin(plan_, node.number)), splat(input))
                       : draws_->tie_break(plan_, node.number * inputs + input);
  }

  HWY_INLINE void find_room(auto node, Cycle now) {
    for (std::size_t output = 0; output < node.room.size(); ++output) {
      Vector room = outputs_.credits(node.line(output));
      room = one_at_a_time_ ? hn::Min(room, splat(1)) : room;
      node.room[output].store(
          holds_links_
              ? hn::IfThenElseZero(is_due(link_free_at_[node.line(output)].load(), now), room)
              : room);
    }
  }

  /// Takes the bids that find room out of their queues, and gives the others no output. Returns the
  /// most that one output grants.
  HWY_INLINE Vector grant(auto node, ListLevel& upstream, Cycle now) {
    const std::size_t outputs = node.room.size();
    Vector most = zero();
    for (std::size_t input = 0; input < node.bids.size(); ++input) {
      ListBid& bid = node.bids[input];
      const Vector output = bid.output.load();
      const Vector room = look_up(node.room.data(), outputs, output);
      const Mask present = less(output, splat(outputs));
      const Mask granted = hn::And(present, less(bid.place.load(), room));
      departures_->settle(upstream,
                          plan_.wiring->input_lines()[node.number * node.bids.size() + input],
                          bid.id.load(), granted, hn::AndNot(granted, present), plan_.refusal, now);
      if (arbiter_.by_rotation) {
        pass_turn(bid, input, room, places(hn::Add(splat(node.line(0)), output)), granted);
      }
      if (plan_.usage != nullptr) {
        plan_.usage->bids.add(present);
        plan_.usage->grants.add(granted);
      }
      bid.output.store(splat(outputs), hn::Not(granted));
      most = hn::Max(most, hn::IfThenElseZero(granted, hn::Add(bid.place.load(), splat(1))));
    }
    return most;
  }

  /// Appends the granted packets to the queues of their outputs, in their order.
  HWY_INLINE void enter(auto node, Cycle now) {
    // From here on a place is one among those of all outputs, so one comparison finds a bid.
    for (ListBid& bid : node.bids) {
      bid.place.store(
          hn::Add(hn::ShiftLeft<hwy::FloorLog2(most_blends)>(bid.output.load()), bid.place.load()));
    }
    for (std::size_t output = 0; output < node.room.size(); ++output) {
      const std::size_t line = node.line(output);
      Vector count = zero();
      for (const ListBid& bid : node.bids) {
        count = plus(count, hn::Eq(bid.output.load(), splat(output)));
      }
      outputs_.enter(line, count);
      // The first two places are always filled, which costs less than wrong guesses at a branch.
      std::size_t place = 0;
      do {
        const LinkedQueues::Heads first = granted_at(node, output, place);
        const Vector second = one_at_a_time_ ? zero() : granted_at(node, output, place + 1).ids;
        outputs_.queues().push(line, first, second);
        if (holds_links_ || plan_.usage != nullptr) {
          use_link(line, first.ids, now);
          use_link(line, second, now);
        }
        place += 2;
      } while (place < node.bids.size() && any(less(splat(place), count)));
    }
  }

  static HWY_INLINE LinkedQueues::Heads granted_at(auto node, std::size_t output,
                                                   std::size_t place) {
    LinkedQueues::Heads found{zero(), zero()};
    for (const ListBid& bid : node.bids) {
      const Mask is_it = hn::Eq(bid.place.load(), splat(output * most_blends + place));
      found = {hn::IfThenElse(is_it, bid.id.load(), found.ids),
               hn::IfThenElse(is_it, bid.route.load(), found.routes)};
    }
    return found;
  }

  HWY_NOINLINE void use_link(std::size_t line, Vector ids, Cycle now) {
    const Vector duration = hn::IfThenElseZero(positive(ids), departures_->duration(ids));
    if (holds_links_) {
      link_free_at_[line].store(hn::Add(splat(now), duration), positive(ids));
    }
    if (plan_.usage != nullptr) {
      plan_.usage->links[line].add(duration);
    }
  }

  /// Puts the granted packets on their links, those for one output in their order.
  HWY_INLINE void send(auto node, Vector most_granted) {
    for (std::size_t place = 0; any(less(splat(place), most_granted)); ++place) {
      for (const ListBid& bid : node.bids) {
        const Vector output = bid.output.load();
        outputs_.links().append(
            places(hn::Add(splat(node.line(0)), output)), bid.id.load(),
            hn::And(less(output, splat(node.room.size())), hn::Eq(bid.place.load(), splat(place))));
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
    for (std::size_t index = 0; holds_links_ && index < sent.ids.size(); ++index) {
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
  bool holds_links_;    ///< Whether a packet can keep its output from others in later cycles.
  LanePool* pool_;
  const SwitchDraws* draws_;
  Departures* departures_;
  bool enters_at_once_;
  ListLevel outputs_;
  Ranking ranking_;

  // Of the switch in hand.
  std::vector<ListBid> bids_;
  std::vector<Cell> room_;

  CellRow link_free_at_;
  std::vector<Cell> first_inputs_;
  WorkList turn_places_;
  WorkList turn_inputs_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
