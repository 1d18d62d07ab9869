// Arbiter::order() and record() for the bids at one switch, in all lanes at once.
#if defined(CROSSPOINT_ARBITERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_ARBITERS_INL
#undef CROSSPOINT_ARBITERS_INL
#else
#define CROSSPOINT_ARBITERS_INL
#endif

#include "scenario/scenario.hpp"
#include "sim/vector/packets/slots/queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// The packets at the inputs of one switch.
template <std::size_t Radix>
struct Bids {
  std::array<Packets, Radix> packets;
  /// The output that each wants. An empty input gets a number of its own that is no output.
  std::array<Vector, Radix> outputs;
  /// The place of each in its arbiter's order, from 0.
  std::array<Vector, Radix> places;
  Word priority_mask;  ///< The bits of a tag that hold its class, if there are several.
};

/// `goes_first(later, earlier)` tells where the bid of the higher input goes before the other,
/// if both are of one class.
template <std::size_t Radix>
HWY_INLINE void order(Bids<Radix>& bids, const auto& goes_first) {
  bids.places.fill(zero());
  for (std::size_t later = 1; later < Radix; ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      const Mask meet = hn::Eq(bids.outputs[later], bids.outputs[earlier]);
      Mask overtakes = goes_first(later, earlier);
      if (bids.priority_mask != 0) {
        const Vector one = hn::And(bids.packets[later].tag, splat(bids.priority_mask));
        const Vector other = hn::And(bids.packets[earlier].tag, splat(bids.priority_mask));
        overtakes = choose(hn::Eq(one, other), overtakes, less(one, other));
      }
      bids.places[earlier] = plus(bids.places[earlier], hn::And(overtakes, meet));
      bids.places[later] = plus(bids.places[later], hn::AndNot(overtakes, meet));
    }
  }
}

/// The random and the oldest-first arbiter. `wins_draw` is like `goes_first` above.
template <std::size_t Radix>
HWY_INLINE void order_by_chance(Bids<Radix>& bids, bool oldest_first, const auto& wins_draw) {
  if (!oldest_first) {
    order(bids, wins_draw);
    return;
  }
  order(bids, [&](std::size_t later, std::size_t earlier) HWY_ATTR {
    const Vector one = bids.packets[later].birth;
    const Vector other = bids.packets[earlier].birth;
    return choose(hn::Eq(one, other), wins_draw(later, earlier), hn::Lt(one, other));
  });
}

/// Round-robin. `first_inputs` has a cell for each output; all 0, it gives fixed priority.
template <std::size_t Radix>
HWY_INLINE void order_in_turn(Bids<Radix>& bids, const Cell* first_inputs) {
  std::array<Vector, Radix> first;
  for (std::size_t input = 0; input < Radix; ++input) {
    first[input] = first_inputs[0].load();
    for (std::size_t output = 1; output < Radix; ++output) {
      first[input] = hn::IfThenElse(hn::Eq(bids.outputs[input], splat(output)),
                                    first_inputs[output].load(), first[input]);
    }
  }
  order(bids, [&](std::size_t later, std::size_t earlier) HWY_ATTR {
    return hn::AndNot(less(splat(later), first[later]), less(splat(earlier), first[later]));
  });
}

/// Moves an output's turn past the last of its `granted` bids, or past the first if that is all.
template <std::size_t Radix>
HWY_INLINE void pass_turn(const Bids<Radix>& bids, std::size_t output, Vector granted,
                          Cell& first_input) {
  Vector count = zero();
  for (const Vector& wanted : bids.outputs) {
    count = plus(count, hn::Eq(wanted, splat(output)));
  }
  const Vector last = hn::IfThenZeroElse(hn::Eq(count, granted), hn::Sub(granted, splat(1)));
  Vector first = first_input.load();
  for (std::size_t input = 0; input < Radix; ++input) {
    const Mask is_last =
        hn::And(hn::Eq(bids.outputs[input], splat(output)), hn::Eq(bids.places[input], last));
    first = hn::IfThenElse(is_last, splat((input + 1) % Radix), first);
  }
  first_input.store(first);
}

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
