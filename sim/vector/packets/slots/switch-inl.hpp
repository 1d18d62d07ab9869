// One cycle of one queue that a switch fills, in all lanes at once and without a branch on data.
#if defined(CROSSPOINT_SWITCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_SWITCH_INL
#undef CROSSPOINT_SWITCH_INL
#else
#define CROSSPOINT_SWITCH_INL
#endif

#include <bit>

#include "sim/vector/packets/packet_fabric-inl.hpp"
#include "sim/vector/packets/slots/arbiters-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// The kinds of column that the kernel is compiled for. In a direct one, links and credits take a
/// cycle at most; a rotating one is direct too. The other two are pipelined.
enum class ColumnKind { direct, rotating, delayed, input_buffered };

/// Shifts `queue` where `popped`, and writes `arrivals` in order behind the `kept` packets.
template <std::size_t Count>
HWY_INLINE void rewrite_slots(Queue queue, std::size_t slots, Mask popped, Vector kept,
                              const std::array<Packets, Count>& arrivals) {
  // reached[i]: the slot is no further than i places behind the last packet kept.
  std::array<Mask, Count - 1> reached;
  reached.fill(hn::Eq(kept, kept));
  Packets current = queue.load(0);
#pragma GCC unroll 4
  for (std::size_t slot = 0; slot < slots; ++slot) {
    const Packets next = slot + 1 < slots ? queue.load(slot + 1) : current;
    const Mask holds_old = less(splat(slot), kept);
    Packets arrival = arrivals.back();
    for (std::size_t i = Count - 1; i-- > 0;) {
      arrival = choose(reached[i], arrivals[i], arrival);
      reached[i] = i == 0 ? holds_old : reached[i - 1];
    }
    queue.store(slot, choose(holds_old, choose(popped, next, current), arrival));
    current = next;
  }
}

/// Queues of 4, the default, get code without a loop.
template <std::size_t Count>
HWY_INLINE void shift_and_append(Queue queue, std::size_t slots, Mask popped, Vector kept,
                                 const std::array<Packets, Count>& arrivals) {
  if (Count <= 3 && slots == 4) {
    rewrite_slots(queue, 4, popped, kept, arrivals);
  } else {
    rewrite_slots(queue, slots, popped, kept, arrivals);
  }
}

/// Puts `entering` into a shift register of `Bits` per cycle. Gives what entered `delay` cycles
/// ago.
template <int Bits>
HWY_INLINE Vector delayed(Cell& history, Vector entering, std::size_t delay) {
  const Vector shifted = hn::Or(hn::ShiftLeft<Bits>(history.load()), entering);
  history.store(shifted);
  return hn::And(hn::ShiftRightSame(shifted, static_cast<int>(delay) * Bits),
                 splat((1U << Bits) - 1));
}

/// The packets that bid for `output`, in their order, as far as `Count`.
template <std::size_t Count, std::size_t Radix>
HWY_INLINE std::array<Packets, Count> line_up(const Bids<Radix>& bids, std::size_t output) {
  std::array<Packets, Count> arrivals;
  for (std::size_t place = 0; place < Count; ++place) {
    arrivals[place] = bids.packets[Radix - 1];
    for (std::size_t input = 0; input + 1 < Radix; ++input) {
      // A bid has the last place only if all are for one output.
      const Mask has_place = hn::Eq(bids.places[input], splat(place));
      const Mask is_next = place == Radix - 1
                               ? has_place
                               : hn::And(hn::Eq(bids.outputs[input], splat(output)), has_place);
      arrivals[place] = choose(is_next, bids.packets[input], arrivals[place]);
    }
  }
  return arrivals;
}

/// A rotated head goes to the tail, ahead of the arrivals.
template <std::size_t Count>
HWY_INLINE std::array<Packets, Count + 1> behind(Packets head, Mask rotated,
                                                 const std::array<Packets, Count>& arrivals) {
  std::array<Packets, Count + 1> all;
  for (std::size_t place = 0; place <= Count; ++place) {
    all[place] = choose(rotated, place == 0 ? head : arrivals[place - 1],
                        arrivals[std::min(place, Count - 1)]);
  }
  return all;
}

/// Completes this cycle for one output queue: lets its head go as marked, and takes the bids that
/// find room. Adds those to `granted` and returns their number. `histories` are its link's two
/// shift registers, of the credits and of the packets that are on their way.
template <ColumnKind Kind, std::size_t Radix>
HWY_INLINE Vector admit(Queue queue, Cell* histories, QueueRules rules, const Bids<Radix>& bids,
                        std::size_t output, std::array<Mask, Radix>& granted) {
  constexpr bool pipelined = Kind == ColumnKind::delayed || Kind == ColumnKind::input_buffered;
  constexpr std::size_t most = Kind == ColumnKind::input_buffered ? 1 : Radix;
  const Vector marked = queue.state().load();
  const Mask left = Queue::has_head_left(marked);
  // NOLINTBEGIN(misc-const-correctness): they change in pipelined columns.
  Vector state = minus(Queue::unmarked(marked), left);
  const Vector staying = pipelined ? Queue::packets(state) : state;
  Vector taken = rules.credit_delay == 0 ? staying : Queue::unmarked(marked);
  // NOLINTEND(misc-const-correctness)
  if constexpr (pipelined) {
    const Vector freed = flag(left);
    const Vector returned = delayed<1>(histories[0], freed, rules.credit_delay);
    state = hn::Add(state, hn::ShiftLeft<Queue::credits_shift>(hn::Sub(freed, returned)));
    taken = hn::Add(staying, Queue::credits_on_their_way(state));
  }

  Vector room = hn::Sub(splat(rules.slots), taken);
  room = most < Radix ? hn::Min(room, splat(most)) : room;
  Vector entering = zero();
  for (std::size_t input = 0; input < Radix; ++input) {
    const Mask enters =
        hn::And(hn::Eq(bids.outputs[input], splat(output)), less(bids.places[input], room));
    entering = plus(entering, enters);
    granted[input] = hn::Or(granted[input], enters);
  }
  if constexpr (pipelined) {
    const Vector landed = delayed<std::bit_width(most)>(
        histories[1], entering, std::max<std::size_t>(rules.link_delay, 1) - 1);
    state = hn::Add(state, hn::ShiftLeft<Queue::on_link_shift>(hn::Sub(entering, landed)));
  }
  queue.state().store(hn::Add(state, entering));

  if constexpr (Kind == ColumnKind::rotating) {
    const Mask rotated = hn::TestBit(marked, splat(Queue::head_rotated));
    shift_and_append(queue, rules.slots, hn::Or(left, rotated), minus(staying, rotated),
                     behind(queue.load(0), rotated, line_up<most>(bids, output)));
  } else {
    shift_and_append(queue, rules.slots, left, staying, line_up<most>(bids, output));
  }
  return entering;
}

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
