// Switch::admit() for all lanes at once, without a branch on data.
#if defined(CROSSPOINT_SWITCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_SWITCH_INL
#undef CROSSPOINT_SWITCH_INL
#else
#define CROSSPOINT_SWITCH_INL
#endif

#include "crosspoint/sim/vector/queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// A mask for each input of a switch.
struct Inputs {
  Mask upper;
  Mask lower;
};

/// The heads of a switch's two feeders, and where the lower one would win a conflict.
struct Contest {
  Packets upper;
  Packets lower;
  Mask lower_first;
};

struct Buffering {
  std::size_t slots;
  bool same_cycle;
};

/// Shifts `queue` where `popped`, and writes `arrivals` in order behind the `kept` packets.
template <std::size_t Arrivals>
HWY_INLINE void shift_and_append(Queue queue, std::size_t slots, Mask popped, Vector kept,
                                 const std::array<Packets, Arrivals>& arrivals) {
  // reached[i]: the slot is no further than i places behind the last packet kept.
  std::array<Mask, Arrivals - 1> reached;
  reached.fill(hn::Eq(kept, kept));
  Packets current = queue.load(0);
  for (std::size_t slot = 0; slot < slots; ++slot) {
    const Packets next = slot + 1 < slots ? queue.load(slot + 1) : current;
    const Mask holds_old = less(splat(slot), kept);
    Packets arrival = arrivals.back();
    for (std::size_t i = Arrivals - 1; i-- > 0;) {
      arrival = choose(reached[i], arrivals[i], arrival);
      reached[i] = i == 0 ? holds_old : reached[i - 1];
    }
    queue.store(slot, choose(holds_old, choose(popped, next, current), arrival));
    current = next;
  }
}

/// Completes this cycle for one output queue: lets its head go as marked, and takes the `bids`
/// that find room. Returns those.
template <bool Rotating>
HWY_INLINE Inputs admit(Queue queue, Buffering buffering, const Contest& contest, Inputs bids) {
  const Vector marked = queue.length().load();
  const Vector at_start = Queue::unmarked(marked);
  const Mask left = less(marked, zero());
  const Vector staying = minus(at_start, left);

  const Vector taken = buffering.same_cycle ? staying : at_start;
  const Mask room_for_one = less(taken, splat(buffering.slots));
  const Mask room_for_two = less(taken, splat(buffering.slots - 1));
  const Mask lower_leads = hn::AndNot(hn::AndNot(contest.lower_first, bids.upper), bids.lower);
  const Inputs granted{hn::And(bids.upper, choose(lower_leads, room_for_two, room_for_one)),
                       hn::And(bids.lower, choose(lower_leads, room_for_one, room_for_two))};
  queue.length().store(plus(plus(staying, granted.upper), granted.lower));

  const Packets first = choose(lower_leads, contest.lower, contest.upper);
  const Packets second = choose(lower_leads, contest.upper, contest.lower);
  if constexpr (Rotating) {
    const Mask rotated = hn::TestBit(marked, splat(Queue::head_rotated));
    shift_and_append<3>(
        queue, buffering.slots, hn::Or(left, rotated), minus(staying, rotated),
        {choose(rotated, queue.load(0), first), choose(rotated, first, second), second});
  } else {
    shift_and_append<2>(queue, buffering.slots, left, staying, {first, second});
  }
  return granted;
}

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
