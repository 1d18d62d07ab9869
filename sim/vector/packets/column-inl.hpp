// Fabric::run_switch() for a whole column of switches. It is one kernel, compiled for each radix
// and each kind of column.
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
struct Surroundings {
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
  /// `stage` is 0 for the links into the first input queues. Switches and feeders are numbered on
  /// from `before`, as in the plain engine.
  SwitchColumn(const Scenario& scenario, const Stage& wiring, std::size_t stage, OutputRules rules,
               const SwitchColumn* before)
      : network_(&scenario.network),
        wiring_(&wiring),
        stage_(stage),
        rules_(rules),
        is_first_(before == nullptr),
        first_switch_(is_first_ ? 0 : before->first_switch_ + before->wiring_->switches()),
        first_feeder_(is_first_ ? 0 : before->first_feeder_ + before->wiring_->lines_in()),
        digit_shift_(static_cast<int>((scenario.shape().stages() - stage) *
                                      std::countr_zero(wiring.size().inputs))),
        refusal_(is_first_ ? refusal_at_processor(scenario) : refusal_inside(scenario)),
        kind_(kind_of(scenario)),
        outputs_(wiring.lines_out(), rules.slots),
        histories_(kind_ == Column::delayed || kind_ == Column::input_buffered
                       ? 2 * wiring.lines_out()
                       : 0),
        first_inputs_(network_->arbiter == Arbitration::round_robin ? wiring.lines_out()
                                                                    : wiring.size().outputs) {}

  Level& outputs() { return outputs_; }
  const Level& outputs() const { return outputs_; }
  /// Of its feeders. The processors show only their heads, each of which is an attempt.
  const Total& occupancy() const { return occupancy_; }

  void run(Level& feeders, Surroundings& around) {
    switch (wiring_->size().inputs) {
      case 1:
        run<Column::input_buffered, 1>(feeders, around);
        break;
      case 2:
        run<2>(feeders, around);
        break;
      case 4:
        run<4>(feeders, around);
        break;
      default:
        run<8>(feeders, around);
        break;
    }
  }

 private:
  static Column kind_of(const Scenario& scenario) {
    const Network& network = scenario.network;
    if (network.input_buffered()) {
      return Column::input_buffered;
    }
    if (network.hop_time() > 1 ||
        (network.slot_admission() == Admission::start_of_cycle && network.credit_delay > 1)) {
      return Column::delayed;
    }
    return refusal_inside(scenario) == Refusal::rotates ? Column::rotating : Column::direct;
  }

  template <std::size_t Radix>
  void run(Level& feeders, Surroundings& around) {
    switch (kind_) {
      case Column::direct:
        run<Column::direct, Radix>(feeders, around);
        break;
      case Column::rotating:
        run<Column::rotating, Radix>(feeders, around);
        break;
      case Column::delayed:
        run<Column::delayed, Radix>(feeders, around);
        break;
      case Column::input_buffered:
        run<Column::input_buffered, Radix>(feeders, around);
        break;
    }
  }

  /// Copies of all that the kernel reads, which its stores could otherwise be taken to change.
  struct Policies {
    OutputRules rules;
    Arbitration arbiter;
    Refusal refusal;
    bool by_tag;
    int digit_shift;
    Word stamp;
  };

  template <Column Kind, std::size_t Radix>
  HWY_NOINLINE void run(Level& feeders, Surroundings& around) {
    const Policies policies{rules_,       network_->arbiter,
                            refusal_,     network_->routing == Routing::tag || stage_ == 0,
                            digit_shift_, is_first_ ? around.now << around.stamp_shift : 0};
    const Level::View from = feeders.view();
    const Level::View to = outputs_.view();
    const std::span<const std::uint32_t> lines = wiring_->feeders();
    Vector occupancy = zero();
    Vector lost = zero();
    for (std::size_t first = 0; first < lines.size(); first += Radix) {
      Bids<Radix> bids;
      std::array<Mask, Radix> present;
      for (std::size_t input = 0; input < Radix; ++input) {
        const Queue feeder = from[lines[first + input]];
        const Vector length = feeder.length().load();
        constexpr bool pipelined = Kind == Column::delayed || Kind == Column::input_buffered;
        present[input] = pipelined ? Queue::has_ready_head(length) : positive(length);
        occupancy = hn::Add(occupancy, pipelined ? Queue::packets(length) : length);
        place_bid(bids, input, feeder.load(0), present[input], first, policies, around);
      }
      arbitrate(bids, first, policies.arbiter, around);
      std::array<Mask, Radix> granted;
      granted.fill(hn::FirstN(lane_tag, 0));
#pragma GCC unroll 2
      for (std::size_t output = 0; output < Radix; ++output) {
        Cell* const histories = Kind == Column::direct || Kind == Column::rotating
                                    ? nullptr
                                    : &histories_[2 * (first + output)];
        const Vector entering =
            admit<Kind>(to[first + output], histories, policies.rules, bids, output, granted);
        if (Radix > 1 && policies.arbiter == Arbitration::round_robin) {
          pass_turn(bids, output, entering, first_inputs_[first + output]);
        }
      }
#pragma GCC unroll 2
      for (std::size_t input = 0; input < Radix; ++input) {
        const std::size_t line = lines[first + input];
        settle(from[line], line, granted[input], hn::AndNot(granted[input], present[input]),
               policies.refusal, lost, around.returns);
      }
    }
    occupancy_.add(occupancy);
    around.lost.add(lost);
  }

  template <std::size_t Radix>
  HWY_INLINE void place_bid(Bids<Radix>& bids, std::size_t input, Packets head, Mask present,
                            std::size_t first, const Policies& policies,
                            const Surroundings& around) const {
    Vector output = hn::And(hn::ShiftRightSame(head.tag, policies.digit_shift), splat(Radix - 1));
    if (Radix == 2 && !policies.by_tag) {
      const Streams::Words words = around.routing.draw(around.now, first_switch_ + first / 2);
      const Chance upper =
          around.workload->upper_chance(stage_ - 1, wiring_->feeders()[first + input]);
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
  HWY_INLINE void arbitrate(Bids<Radix>& bids, std::size_t first, Arbitration arbiter,
                            const Surroundings& around) const {
    if (Radix == 1 || arbiter == Arbitration::round_robin ||
        arbiter == Arbitration::fixed_priority) {
      order_in_turn(bids, &first_inputs_[arbiter == Arbitration::round_robin ? first : 0]);
    } else if constexpr (Radix == 2) {
      const Mask coin = around.coins.at(first_switch_ + first / 2);
      order_by_lot(bids, arbiter == Arbitration::oldest_first,
                   [&](std::size_t, std::size_t) HWY_ATTR { return coin; });
    } else {
      std::array<Vector, Radix> lots;
      for (std::size_t input = 0; input < Radix; ++input) {
        lots[input] = around.arbitration
                          .draw(around.now,
                                places_of_coins + first_feeder_ + wiring_->feeders()[first + input])
                          .first;
      }
      order_by_lot(bids, arbiter == Arbitration::oldest_first,
                   [&](std::size_t later, std::size_t earlier)
                       HWY_ATTR { return hn::Lt(lots[later], lots[earlier]); });
    }
  }

  /// Marks a feeder with what became of its head.
  static HWY_INLINE void settle(Queue feeder, std::size_t line, Mask granted, Mask refused,
                                Refusal refusal, Vector& lost, ReturnPath& returns) {
    Vector length = Queue::marked(feeder.length().load(), granted, Queue::head_left);
    if (refusal != Refusal::stays) {
      length = Queue::marked(length, refused,
                             refusal == Refusal::rotates ? Queue::head_rotated : Queue::head_left);
      if (refusal == Refusal::returns_to_sender) {
        returns.add(line, feeder.load(0), refused);
      } else if (refusal == Refusal::is_lost) {
        lost = plus(lost, refused);
      }
    }
    feeder.length().store(length);
  }

  const Network* network_;
  const Stage* wiring_;
  std::size_t stage_;
  OutputRules rules_;
  bool is_first_;
  std::size_t first_switch_;
  std::size_t first_feeder_;
  int digit_shift_;
  Refusal refusal_;
  Column kind_;
  Level outputs_;
  std::vector<Cell> histories_;
  std::vector<Cell> first_inputs_;
  Total occupancy_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
