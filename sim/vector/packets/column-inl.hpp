// FifoSwitches::run_cycle() for one stage. It is one kernel, compiled for each radix and each
// kind of column.
#if defined(CROSSPOINT_COLUMN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_COLUMN_INL
#undef CROSSPOINT_COLUMN_INL
#else
#define CROSSPOINT_COLUMN_INL
#endif

#include "sim/clocked/switches/refusal.hpp"
#include "sim/vector/packets/returns-inl.hpp"
#include "sim/vector/packets/switch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// What the columns of one engine share.
struct SharedState {
  const Workload* workload;
  Streams arbitration;
  Streams routing;
  Coins coins;
  ReturnPath returns;
  Total lost;
  int stamp_shift;
  Cycle now = 0;
};

class SwitchColumn {
 public:
  /// `stage` is 0 for the links into the first input queues. Switches and links are numbered on
  /// from `before`, as in the plain engine.
  SwitchColumn(const Scenario& scenario, const Stage& wiring, std::size_t stage, QueueRules rules,
               const SwitchColumn* before)
      : network_(&scenario.network),
        wiring_(&wiring),
        stage_(stage),
        rules_(rules),
        is_first_(before == nullptr),
        first_switch_(is_first_ ? 0 : before->first_switch_ + before->wiring_->switches()),
        first_link_(is_first_ ? 0 : before->first_link_ + before->wiring_->lines_in()),
        digit_shift_(static_cast<int>((scenario.shape().stages() - stage) *
                                      std::countr_zero(wiring.size().inputs))),
        refusal_(is_first_ ? refusal_at_sender(scenario, Direction::requests)
                           : refusal_inside(scenario, Direction::requests)),
        kind_(kind_of(scenario)),
        outputs_(wiring.lines_out(), rules.slots),
        histories_(kind_ == ColumnKind::delayed || kind_ == ColumnKind::input_buffered
                       ? 2 * wiring.lines_out()
                       : 0),
        first_inputs_(network_->arbiter->by_rotation ? wiring.lines_out() : wiring.size().outputs) {
  }

  Level& outputs() { return outputs_; }
  const Level& outputs() const { return outputs_; }
  /// The packets in the queues that feed it, summed over the cycles. For the first column these are
  /// the attempts, since the processors show only their heads.
  const Total& occupancy() const { return occupancy_; }

  void run(Level& upstream, SharedState& shared) {
    switch (wiring_->size().inputs) {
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
        run<8>(upstream, shared);
        break;
    }
  }

 private:
  static ColumnKind kind_of(const Scenario& scenario) {
    const Network& network = scenario.network;
    if (network.input_buffered()) {
      return ColumnKind::input_buffered;
    }
    if (network.hop_time() > 1 ||
        (network.slot_admission() == Admission::start_of_cycle && network.credit_delay > 1)) {
      return ColumnKind::delayed;
    }
    return refusal_inside(scenario, Direction::requests) == Refusal::rotates ? ColumnKind::rotating
                                                                             : ColumnKind::direct;
  }

  template <std::size_t Radix>
  void run(Level& upstream, SharedState& shared) {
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
    Word stamp;
  };

  template <ColumnKind Kind, std::size_t Radix>
  HWY_NOINLINE void run(Level& upstream, SharedState& shared) {
    const Policies policies{rules_,       *network_->arbiter,
                            refusal_,     network_->routing == Routing::tag || stage_ == 0,
                            digit_shift_, is_first_ ? shared.now << shared.stamp_shift : 0};
    const Level::View from = upstream.view();
    const Level::View to = outputs_.view();
    const std::span<const std::uint32_t> lines = wiring_->input_lines();
    Vector occupancy = zero();
    Vector lost = zero();
    for (std::size_t first = 0; first < lines.size(); first += Radix) {
      Bids<Radix> bids;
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
        settle(from[line], line, granted[input], hn::AndNot(granted[input], present[input]),
               policies.refusal, lost, shared.returns);
      }
    }
    occupancy_.add(occupancy);
    shared.lost.add(lost);
  }

  template <std::size_t Radix>
  HWY_INLINE void place_bid(Bids<Radix>& bids, std::size_t input, Packets head, Mask present,
                            std::size_t first, const Policies& policies,
                            const SharedState& shared) const {
    Vector output = hn::And(hn::ShiftRightSame(head.tag, policies.digit_shift), splat(Radix - 1));
    if (Radix == 2 && !policies.by_tag) {
      const Streams::Words words = shared.routing.draw(shared.now, first_switch_ + first / 2);
      const Chance upper = shared.workload->upper_chance((stage_ - 1) * wiring_->lines_in() +
                                                         wiring_->input_lines()[first + input]);
      output =
          hn::IfThenZeroElse(happens(upper, input == 0 ? words.first : words.second), splat(1));
    }
    bids.outputs[input] = hn::IfThenElse(present, output, splat(Radix + input));
    // The used digit of the address now records the input; see ReturnPath.
    const Vector rest = hn::AndNot(splat((Radix - 1) << policies.digit_shift), head.tag);
    bids.packets[input] = {hn::Or(rest, splat(input << policies.digit_shift | policies.stamp)),
                           head.birth};
  }

  template <std::size_t Radix>
  HWY_INLINE void arbitrate(Bids<Radix>& bids, std::size_t first, const Arbitration& arbiter,
                            const SharedState& shared) const {
    if (Radix == 1 || !arbiter.by_chance) {
      order_in_turn(bids, &first_inputs_[arbiter.by_rotation ? first : 0]);
    } else if constexpr (Radix == 2) {
      const Mask coin = shared.coins.at(first_switch_ + first / 2);
      order_by_chance(bids, arbiter.by_age,
                      [&](std::size_t, std::size_t) HWY_ATTR { return coin; });
    } else {
      std::array<Vector, Radix> tie_breaks;
      for (std::size_t input = 0; input < Radix; ++input) {
        tie_breaks[input] = shared.arbitration
                                .draw(shared.now, places_of_coins + first_link_ +
                                                      wiring_->input_lines()[first + input])
                                .first;
      }
      order_by_chance(bids, arbiter.by_age, [&](std::size_t later, std::size_t earlier) HWY_ATTR {
        return hn::Lt(tie_breaks[later], tie_breaks[earlier]);
      });
    }
  }

  /// Marks a queue with what became of its head.
  static HWY_INLINE void settle(Queue queue, std::size_t line, Mask granted, Mask refused,
                                Refusal refusal, Vector& lost, ReturnPath& returns) {
    Vector state = Queue::marked(queue.state().load(), granted, Queue::head_left);
    if (refusal != Refusal::stays) {
      state = Queue::marked(state, refused,
                            refusal == Refusal::rotates ? Queue::head_rotated : Queue::head_left);
      if (refusal == Refusal::returns_to_sender) {
        returns.add(line, queue.load(0), refused);
      } else if (refusal == Refusal::is_lost) {
        lost = plus(lost, refused);
      }
    }
    queue.state().store(state);
  }

  const Network* network_;
  const Stage* wiring_;
  std::size_t stage_;
  QueueRules rules_;
  bool is_first_;
  std::size_t first_switch_;
  std::size_t first_link_;
  int digit_shift_;
  Refusal refusal_;
  ColumnKind kind_;
  Level outputs_;
  std::vector<Cell> histories_;
  std::vector<Cell> first_inputs_;
  Total occupancy_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
