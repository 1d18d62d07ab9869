// FifoSwitches::run_cycle() for one stage of a SlotFabric. It is one kernel, compiled for each
// radix and each kind of column.
#if defined(CROSSPOINT_COLUMN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_COLUMN_INL
#undef CROSSPOINT_COLUMN_INL
#else
#define CROSSPOINT_COLUMN_INL
#endif

#include "sim/vector/packets/slots/returns-inl.hpp"
#include "sim/vector/packets/slots/switch-inl.hpp"
#include "sim/vector/vector_engine.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// What the columns of one fabric share.
struct SharedState {
  const SwitchDraws& draws;
  Refusals& refusals;
  Total& lost;
  Total& occupancy;  ///< Of the queues that feed the column.
  Word priority_mask;
};

class SlotColumn {
 public:
  SlotColumn(const Network& network, const ColumnPlan& plan)
      : plan_(plan),
        arbiter_(*network.arbiter),
        kind_(kind_of(network)),
        outputs_(plan.wiring->lines_out(), plan.rules.slots),
        staying_(plan.usage != nullptr ? plan.wiring->lines_out() : 0),
        histories_(kind_ == ColumnKind::delayed || kind_ == ColumnKind::input_buffered
                       ? 2 * plan.wiring->lines_out()
                       : 0),
        first_inputs_(arbiter_.by_rotation ? plan.wiring->lines_out()
                                           : plan.wiring->size().outputs) {}

  Level& outputs() { return outputs_; }
  const Level& outputs() const { return outputs_; }

  void run(Level& upstream, const SharedState& shared) {
    const std::size_t radix = plan_.wiring->size().inputs;
    if (plan_.usage != nullptr) {
      note_bids(upstream);
    }
    switch (radix) {
      case 1:
        run<ColumnKind::input_buffered, 1>(upstream, shared);
        break;
      case 2:
        run<2>(upstream, shared);
        break;
      case 4:
        run<4>(upstream, shared);
        break;
      default:
        if constexpr (widest_output_buffered_slots(lanes) == 8) {
          run<8>(upstream, shared);
        } else {
          run<ColumnKind::input_buffered, 8>(upstream, shared);
        }
        break;
    }
    if (plan_.usage != nullptr) {
      note_grants();
    }
    if (shared.priority_mask != 0) {
      outputs_.sort_by_priority(kind_ == ColumnKind::rotating ? radix + 1 : radix,
                                shared.priority_mask);
    }
  }

 private:
  static ColumnKind kind_of(const Network& network) {
    if (network.input_buffered()) {
      return ColumnKind::input_buffered;
    }
    if (network.has_slow_links()) {
      return ColumnKind::delayed;
    }
    return network.switch_kind->refusal == Refusal::rotates ? ColumnKind::rotating
                                                            : ColumnKind::direct;
  }

  /// What enters a queue shows in its length, so the kernel need not count it.
  void note_bids(Level& upstream) {
    Vector bids = zero();
    for (std::size_t line = 0; line < staying_.size(); ++line) {
      const Vector state = outputs_[line].state().load();
      staying_[line].store(minus(Queue::packets(state), Queue::has_head_left(state)));
      bids = plus(bids, Queue::has_ready_head(upstream[line].state().load()));
    }
    plan_.usage->bids.add(bids);
  }

  void note_grants() {
    Vector grants = zero();
    for (std::size_t line = 0; line < staying_.size(); ++line) {
      const Vector entering = hn::Sub(outputs_.packets(line), staying_[line].load());
      plan_.usage->links[line].add(entering);
      grants = hn::Add(grants, entering);
    }
    plan_.usage->grants.add(grants);
  }

  template <std::size_t Radix>
  void run(Level& upstream, const SharedState& shared) {
    switch (kind_) {
      case ColumnKind::direct:
        run<ColumnKind::direct, Radix>(upstream, shared);
        break;
      case ColumnKind::rotating:
        run<ColumnKind::rotating, Radix>(upstream, shared);
        break;
      case ColumnKind::delayed:
        run<ColumnKind::delayed, Radix>(upstream, shared);
        break;
      case ColumnKind::input_buffered:
        run<ColumnKind::input_buffered, Radix>(upstream, shared);
        break;
    }
  }

  /// The kernel reads these from a local copy. The compiler would load members again after each
  /// store, in case that changed them.
  struct Policies {
    QueueRules rules;
    Arbitration arbiter;
    Refusal refusal;
    bool by_tag;
    int digit_shift;
    Word priority_mask;
  };

  template <ColumnKind Kind, std::size_t Radix>
  HWY_NOINLINE void run(Level& upstream, const SharedState& shared) {
    const Policies policies{plan_.rules,       arbiter_,
                            plan_.refusal,     !shared.draws.renews_routes(plan_),
                            plan_.digit_shift, shared.priority_mask};
    if constexpr (Kind == ColumnKind::direct && Radix == 2) {
      // The default switch gets a copy of the kernel in which these are constants.
      if (policies.by_tag && policies.priority_mask == 0 && policies.rules.slots == 4 &&
          arbiter_.by_chance && !arbiter_.by_age && !arbiter_.by_rotation) {
        run_switches<Kind, Radix>(upstream, shared,
                                  {{4, 1, plan_.rules.credit_delay},
                                   {.by_chance = true},
                                   plan_.refusal,
                                   true,
                                   plan_.digit_shift,
                                   0});
        return;
      }
    }
    run_switches<Kind, Radix>(upstream, shared, policies);
  }

  template <ColumnKind Kind, std::size_t Radix>
  HWY_INLINE void run_switches(Level& upstream, const SharedState& shared,
                               const Policies& policies) {
    const Level::View from = upstream.view();
    const Level::View to = outputs_.view();
    const std::span<const std::uint32_t> lines = plan_.wiring->input_lines();
    Vector occupancy = zero();
    Vector lost = zero();
    for (std::size_t first = 0; first < lines.size(); first += Radix) {
      Bids<Radix> bids;
      bids.priority_mask = policies.priority_mask;
      std::array<Mask, Radix> present;
      for (std::size_t input = 0; input < Radix; ++input) {
        const Queue queue = from[lines[first + input]];
        const Vector state = queue.state().load();
        constexpr bool pipelined =
            Kind == ColumnKind::delayed || Kind == ColumnKind::input_buffered;
        present[input] = pipelined ? Queue::has_ready_head(state) : positive(state);
        occupancy = hn::Add(occupancy, pipelined ? Queue::packets(state) : state);
        place_bid(bids, input, queue.load(0), present[input], first, policies, shared);
      }
      arbitrate(bids, first, policies.arbiter, shared);
      std::array<Mask, Radix> granted;
      granted.fill(hn::FirstN(lane_tag, 0));
#pragma GCC unroll 2
      for (std::size_t output = 0; output < Radix; ++output) {
        Cell* const histories = Kind == ColumnKind::direct || Kind == ColumnKind::rotating
                                    ? nullptr
                                    : &histories_[2 * (first + output)];
        const Vector entering =
            admit<Kind>(to[first + output], histories, policies.rules, bids, output, granted);
        if (Radix > 1 && policies.arbiter.by_rotation) {
          pass_turn(bids, output, entering, first_inputs_[first + output]);
        }
      }
#pragma GCC unroll 2
      for (std::size_t input = 0; input < Radix; ++input) {
        const std::size_t line = lines[first + input];
        shared.refusals.settle(from[line], line, granted[input],
                               hn::AndNot(granted[input], present[input]), policies.refusal, lost);
      }
    }
    shared.occupancy.add(occupancy);
    shared.lost.add(lost);
  }

  template <std::size_t Radix>
  HWY_INLINE void place_bid(Bids<Radix>& bids, std::size_t input, Packets head, Mask present,
                            std::size_t first, const Policies& policies,
                            const SharedState& shared) const {
    Vector output = hn::And(hn::ShiftRightSame(head.tag, policies.digit_shift), splat(Radix - 1));
    if (Radix == 2 && !policies.by_tag) {
      output = shared.draws.renewed_output(plan_, first + input);
    }
    bids.outputs[input] = hn::IfThenElse(present, output, splat(Radix + input));
    // The used digit of the address now records the input; see Refusals.
    const Vector rest = hn::AndNot(splat((Radix - 1) << policies.digit_shift), head.tag);
    bids.packets[input] = {hn::Or(rest, splat(input << policies.digit_shift)), head.birth};
  }

  template <std::size_t Radix>
  HWY_INLINE void arbitrate(Bids<Radix>& bids, std::size_t first, const Arbitration& arbiter,
                            const SharedState& shared) const {
    if (Radix == 1 || !arbiter.by_chance) {
      order_in_turn(bids, &first_inputs_[arbiter.by_rotation ? first : 0]);
    } else if constexpr (Radix == 2) {
      const Mask coin = shared.draws.coin(plan_, first / 2);
      order_by_chance(bids, arbiter.by_age,
                      [&](std::size_t, std::size_t) HWY_ATTR { return coin; });
    } else {
      std::array<Vector, Radix> tie_breaks;
      for (std::size_t input = 0; input < Radix; ++input) {
        tie_breaks[input] = shared.draws.tie_break(plan_, first + input);
      }
      order_by_chance(bids, arbiter.by_age, [&](std::size_t later, std::size_t earlier) HWY_ATTR {
        return hn::Lt(tie_breaks[later], tie_breaks[earlier]);
      });
    }
  }

  ColumnPlan plan_;
  Arbitration arbiter_;
  ColumnKind kind_;
  Level outputs_;
  CellRow staying_;
  std::vector<Cell> histories_;
  std::vector<Cell> first_inputs_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
