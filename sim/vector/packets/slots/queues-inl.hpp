// Packets and queues as vectors. A queue is a row of cells: its state, and then its packets from
// the head on, so that a pop is a masked shift and a push a masked blend.
#if defined(CROSSPOINT_QUEUES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_QUEUES_INL
#undef CROSSPOINT_QUEUES_INL
#else
#define CROSSPOINT_QUEUES_INL
#endif

#include "sim/vector/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

struct Packets {
  /// The route, the priority, and a stamp: the low bits of the cycle in which the request entered
  /// the network.
  ///
  ///     | stamp        | priority | digit of stage 1 | ... | digit of stage n |
  ///      31 stamp_shift                                                      0
  Vector tag;
  Vector birth;
};

HWY_INLINE Packets choose(Mask which, Packets yes, Packets no) {
  return {hn::IfThenElse(which, yes.tag, no.tag), hn::IfThenElse(which, yes.birth, no.birth)};
}

/// A view of one queue. Slots beyond its length hold rubbish.
///
/// The stage downstream does not move the packets of a queue whose head it takes. It only marks
/// the state, and the stage upstream then shifts and appends in a single pass over the slots.
///
/// The state is one word, so that a switch loads and stores one vector for each queue:
///
///     | head_left | head_rotated | unused | credits on their way | on the link | packets |
///       31          30                      23                 16  15         8  7       0
///
/// `packets` includes those on the link. The two middle fields are 0 unless links or credits take
/// more than a cycle, so that the whole word is then the length.
class Queue {
 public:
  static constexpr Word head_left = 1U << 31U;
  static constexpr Word head_rotated = 1U << 30U;
  static constexpr int on_link_shift = 8;
  static constexpr int credits_shift = 16;
  static constexpr Word field_mask = 0xFF;

  explicit Queue(Cell* cells) : cells_(cells) {}

  HWY_INLINE Cell& state() const { return cells_[0]; }
  HWY_INLINE Cell& tag(std::size_t slot) const { return cells_[1 + 2 * slot]; }
  HWY_INLINE Cell& birth(std::size_t slot) const { return cells_[2 + 2 * slot]; }

  HWY_INLINE Packets load(std::size_t slot) const { return {tag(slot).load(), birth(slot).load()}; }
  HWY_INLINE void store(std::size_t slot, Packets packets) const {
    tag(slot).store(packets.tag);
    birth(slot).store(packets.birth);
  }

  static HWY_INLINE Vector marked(Vector state, Mask where, Word mark) {
    return hn::IfThenElse(where, hn::Or(state, splat(mark)), state);
  }
  static HWY_INLINE Vector unmarked(Vector state) {
    return hn::AndNot(splat(head_left | head_rotated), state);
  }
  static HWY_INLINE Vector packets(Vector state) { return hn::And(state, splat(field_mask)); }
  /// `state` must be unmarked.
  static HWY_INLINE Vector credits_on_their_way(Vector state) {
    return hn::ShiftRight<credits_shift>(state);
  }
  /// The mark `head_left` is the sign bit, which every instruction set tests at once.
  static HWY_INLINE Mask has_head_left(Vector state) { return less(state, zero()); }
  static HWY_INLINE Mask has_ready_head(Vector state) {
    return less(packets(hn::ShiftRight<on_link_shift>(state)), packets(state));
  }

 private:
  Cell* cells_;
};

/// The queues of one level.
class Level {
 public:
  Level(std::size_t lines, std::size_t slots) : stride_(1 + 2 * slots), cells_(lines * stride_) {}

  struct View {
    Cell* cells;
    std::size_t stride;

    HWY_INLINE Queue operator[](std::size_t line) const { return Queue(cells + line * stride); }
  };

  View view() { return {cells_.data(), stride_}; }
  HWY_INLINE Queue operator[](std::size_t line) { return view()[line]; }

  HWY_INLINE Vector packets(std::size_t line) const {
    return Queue::packets(cells_[line * stride_].load());
  }

  /// Lets the last `arrivals` of each queue overtake the packets of lower classes.
  void sort_by_priority(std::size_t arrivals, Word priority_mask) {
    const std::size_t slots = stride_ / 2;
    for (std::size_t cell = 0; cell < cells_.size(); cell += stride_) {
      for (std::size_t pass = 0; pass < std::min(arrivals, slots - 1); ++pass) {
        bubble_up(Queue(&cells_[cell]), slots, splat(priority_mask));
      }
    }
  }

 private:
  /// One pass from the tail to the head, in which no packet falls back by more than one place.
  static HWY_INLINE void bubble_up(Queue queue, std::size_t slots, Vector priority_mask) {
    const Vector length = Queue::packets(queue.state().load());
    Packets rising = queue.load(slots - 1);
    for (std::size_t slot = slots - 1; slot > 0; --slot) {
      const Packets ahead = queue.load(slot - 1);
      const Mask overtakes =
          hn::And(less(splat(slot), length),
                  less(hn::And(rising.tag, priority_mask), hn::And(ahead.tag, priority_mask)));
      queue.store(slot, choose(overtakes, ahead, rising));
      rising = choose(overtakes, rising, ahead);
    }
    queue.store(0, rising);
  }

  std::size_t stride_;
  std::vector<Cell> cells_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
