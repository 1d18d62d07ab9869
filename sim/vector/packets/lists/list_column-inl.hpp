// FifoSwitches::run_cycle() for one stage of a ListFabric.
#if defined(CROSSPOINT_LIST_COLUMN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LIST_COLUMN_INL
#undef CROSSPOINT_LIST_COLUMN_INL
#else
#define CROSSPOINT_LIST_COLUMN_INL
#endif

#include "sim/vector/packets/lists/departures-inl.hpp"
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
        policies_(policies_of(scenario, plan, draws, departures)),
        pool_(&pool),
        draws_(&draws),
        departures_(&departures),
        outputs_(pool, *plan.wiring, plan.rules, scenario.traffic.classes.size(),
                 policies_.enters_at_once),
        ranking_(size_, *scenario.network.arbiter, scenario.traffic.classes.size(),
                 policies_.one_at_a_time ? 1 : plan.rules.slots),
        bids_(size_.inputs),
        room_(size_.outputs),
        link_free_at_(policies_.holds_links ? plan.wiring->lines_out() : 0),
        first_inputs_(policies_.by_rotation ? plan.wiring->lines_out() : 0),
        turn_places_(policies_.by_rotation ? plan.wiring->lines_in() : 0),
        turn_inputs_(policies_.by_rotation ? plan.wiring->lines_in() : 0) {}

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
  static constexpr std::size_t any_size = std::dynamic_extent;

  /// How the switches work. The defaults are those of a scenario.
  struct Policies {
    bool has_classes = false;
    Refusal refusal = Refusal::stays;
    bool by_chance = true;
    bool by_age = false;
    bool by_rotation = false;
    bool by_tag = true;
    bool lingers = false;        ///< As Departures::linger().
    bool one_at_a_time = false;  ///< Whether an output takes one packet per cycle at most.
    /// Whether a packet can keep its output from others in later cycles.
    bool holds_links = false;
    bool enters_at_once = true;  ///< See ListLevel.
    bool is_observed = false;

    bool operator==(const Policies&) const = default;
  };

  static Policies policies_of(const Scenario& scenario, const ColumnPlan& plan,
                              const SwitchDraws& draws, const Departures& departures) {
    const Network& network = scenario.network;
    const std::size_t classes = scenario.traffic.classes.size();
    return {.has_classes = classes > 1,
            .refusal = plan.refusal,
            .by_chance = network.arbiter->by_chance,
            .by_age = network.arbiter->by_age,
            .by_rotation = network.arbiter->by_rotation,
            .by_tag = !draws.renews_routes(plan),
            .lingers = departures.linger(),
            .one_at_a_time = network.input_buffered(),
            .holds_links = network.input_buffered() && departures.linger(),
            .enters_at_once = plan.wiring->size().inputs <= most_blends && classes == 1,
            .is_observed = plan.usage != nullptr};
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

  /// The switch in hand. Where a size is fixed, its loops unroll and its bids stay in registers.
  template <std::size_t Inputs, std::size_t Outputs>
  struct Switch {
    std::span<ListBid, Inputs> bids;
    std::span<Cell, Outputs> room;  ///< At each output.
    Policies policies;
    std::size_t number;

    /// The latches of the senders always have one.
    std::size_t classes_in(ListLevel& level) const {
      return policies.has_classes ? level.queues().classes() : 1;
    }
    std::size_t line(std::size_t output) const { return number * room.size() + output; }
  };

  /// Common switches get copies of the kernel in which their size and their policies are constants.
  Vector run_any_switches(ListLevel& upstream, Cycle now) {
    const bool is_default = policies_ == Policies{};
    if (size_ == SwitchSize{1, 1}) {
      return run_switches<false, 1, 1>(upstream, now);
    }
    if (size_ == SwitchSize{2, 2}) {
      return is_default ? run_switches<true, 2, 2>(upstream, now)
                        : run_switches<false, 2, 2>(upstream, now);
    }
    switch (is_default ? size_.inputs : 0) {
      case 2:
        return run_switches<true, 2>(upstream, now);
      case 4:
        return run_switches<true, 4>(upstream, now);
      case 8:
        return run_switches<true, 8>(upstream, now);
      default:
        return run_switches<false, any_size>(upstream, now);
    }
  }

  template <bool IsDefault, std::size_t Inputs, std::size_t Outputs = any_size>
  HWY_NOINLINE Vector run_switches(ListLevel& upstream, Cycle now) {
    std::array<ListBid, Inputs == any_size ? 1 : Inputs> bids;
    std::array<Cell, Outputs == any_size ? 1 : Outputs> room;
    Switch<Inputs, Outputs> node{
        std::span<ListBid, Inputs>(Inputs == any_size ? bids_.data() : bids.data(), size_.inputs),
        std::span<Cell, Outputs>(Outputs == any_size ? room_.data() : room.data(), size_.outputs),
        IsDefault ? Policies{} : policies_, 0};
    Vector occupancy = zero();
    for (const std::size_t count = plan_.wiring->switches(); node.number < count; ++node.number) {
      occupancy = hn::Add(occupancy, collect_bids(node, upstream, now));
      ranking_.rank(node.bids, node.policies.by_age || node.policies.has_classes);
      find_room(node, now);
      const Vector most_granted = grant(node, upstream, now);
      if (node.policies.enters_at_once) {
        enter(node, now);
      } else {
        send(node, most_granted);
      }
    }
    return occupancy;
  }

  HWY_INLINE Vector collect_bids(auto node, ListLevel& upstream, Cycle now) {
    Vector occupancy = zero();
#pragma GCC unroll 2
    for (std::size_t input = 0, end = node.bids.size(); input < end; ++input) {
      const std::size_t port = node.number * node.bids.size() + input;
      const std::size_t line = plan_.wiring->input_lines()[port];
      const auto [ids, routes] = upstream.queues().heads(line, node.classes_in(upstream));
      const Vector output = wanted_output(node, routes, port);
      ListBid& bid = node.bids[input];
      bid.id.store(ids);
      bid.output.store(hn::IfThenElse(
          node.policies.lingers ? departures_->can_leave(upstream, line, ids, now) : positive(ids),
          output, splat(node.room.size() + input)));
      bid.route.store(routes);
      bid.birth.store(node.policies.by_age ? pool_->field(LanePool::Field::birth, ids) : zero());
      bid.tie_break.store(tie_break(node, input, output));
      occupancy = hn::Add(occupancy, upstream.packets(line));
    }
    return occupancy;
  }

  HWY_INLINE Vector wanted_output(auto node, Vector routes, std::size_t port) const {
    const std::size_t outputs = node.room.size();
    if (outputs == 1) {
      return zero();
    }
    if (!node.policies.by_tag) {
      return draws_->renewed_output(plan_, port);
    }
    return hn::And(hn::ShiftRightSame(routes, plan_.digit_shift),
                   splat(std::bit_ceil(outputs) - 1));
  }

  HWY_INLINE Vector tie_break(auto node, std::size_t input, Vector output) const {
    const std::size_t inputs = node.bids.size();
    if (node.policies.by_rotation) {
      const Vector first = look_up(&first_inputs_[node.line(0)], node.room.size(), output);
      return flag(less(splat(input), first));  // It has had its turn.
    }
    if (!node.policies.by_chance || inputs == 1) {
      return zero();
    }
    return inputs == 2 ? hn::Xor(flag(draws_->coin(plan_, node.number)), splat(input))
                       : draws_->tie_break(plan_, node.number * inputs + input);
  }

  HWY_INLINE void find_room(auto node, Cycle now) {
    for (std::size_t output = 0; output < node.room.size(); ++output) {
      Vector room = outputs_.credits(node.line(output));
      room = node.policies.one_at_a_time ? hn::Min(room, splat(1)) : room;
      node.room[output].store(
          node.policies.holds_links
              ? hn::IfThenElseZero(is_due(link_free_at_[node.line(output)].load(), now), room)
              : room);
    }
  }

  /// Takes the bids that find room out of their queues, and gives the others no output. Returns the
  /// most that one output grants.
  HWY_INLINE Vector grant(auto node, ListLevel& upstream, Cycle now) {
    const std::size_t outputs = node.room.size();
    Vector most = zero();
#pragma GCC unroll 2
    for (std::size_t input = 0, end = node.bids.size(); input < end; ++input) {
      ListBid& bid = node.bids[input];
      const Vector output = bid.output.load();
      const Vector room = look_up(node.room.data(), outputs, output);
      const Mask present = less(output, splat(outputs));
      const Mask granted = hn::And(present, less(bid.place.load(), room));
      departures_->settle(
          upstream, plan_.wiring->input_lines()[node.number * node.bids.size() + input],
          bid.id.load(), granted, hn::AndNot(granted, present),
          {node.policies.refusal, node.classes_in(upstream), node.policies.lingers}, now);
      if (node.policies.by_rotation) {
        pass_turn(bid, input, room, places(hn::Add(splat(node.line(0)), output)), granted);
      }
      if (node.policies.is_observed) {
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
#pragma GCC unroll 2
    for (std::size_t output = 0, end = node.room.size(); output < end; ++output) {
      const std::size_t line = node.line(output);
      Vector count = zero();
      for (const ListBid& bid : node.bids) {
        count = plus(count, hn::Eq(bid.output.load(), splat(output)));
      }
      outputs_.take_slots(line, count);
      // The first two places are always filled, which costs less than wrong guesses at a branch.
      std::size_t place = 0;
      do {
        const LinkedQueues::Heads first = granted_at(node, output, place);
        const Vector second =
            node.policies.one_at_a_time ? zero() : granted_at(node, output, place + 1).ids;
        outputs_.send(line, first, second, now);
        if (node.policies.holds_links || node.policies.is_observed) {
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
    if (policies_.holds_links) {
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
    for (std::size_t index = 0; policies_.holds_links && index < sent.ids.size(); ++index) {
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
  Policies policies_;
  LanePool* pool_;
  const SwitchDraws* draws_;
  Departures* departures_;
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
