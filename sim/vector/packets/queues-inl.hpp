// Packets and queues as vectors. A queue is a row of cells, its length and then its packets from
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
  /// The module's address in the low bits; above it, the cycle of entry, as far as it fits.
  Vector tag;
  Vector birth;
};

HWY_INLINE Packets choose(Mask which, Packets yes, Packets no) {
  return {hn::IfThenElse(which, yes.tag, no.tag), hn::IfThenElse(which, yes.birth, no.birth)};
}

/// A view of one queue. Slots beyond its length hold rubbish.
///
/// The stage downstream does not move the packets of a queue whose head it takes. It only marks
/// the length, and the stage upstream then shifts and appends in a single pass over the slots.
/// The length's second byte counts the packets still on their link, and its third the freed slots
/// that the stage upstream has not heard of.
class Queue {
 public:
  static constexpr Word head_left = 1U << 31U;
  static constexpr Word head_rotated = 1U << 30U;

  explicit Queue(Cell* cells) : cells_(cells) {}

  HWY_INLINE Cell& length() const { return cells_[0]; }
  HWY_INLINE Cell& tag(std::size_t slot) const { return cells_[1 + 2 * slot]; }
  HWY_INLINE Cell& birth(std::size_t slot) const { return cells_[2 + 2 * slot]; }

  HWY_INLINE Packets load(std::size_t slot) const { return {tag(slot).load(), birth(slot).load()}; }
  HWY_INLINE void store(std::size_t slot, Packets packets) const {
    tag(slot).store(packets.tag);
    birth(slot).store(packets.birth);
  }

  static HWY_INLINE Vector marked(Vector length, Mask where, Word mark) {
    return hn::IfThenElse(where, hn::Or(length, splat(mark)), length);
  }
  static HWY_INLINE Vector unmarked(Vector length) {
    return hn::AndNot(splat(head_left | head_rotated), length);
  }
  static HWY_INLINE Vector packets(Vector length) { return hn::And(length, splat(0xFF)); }
  static HWY_INLINE Mask has_ready_head(Vector length) {
    return less(packets(hn::ShiftRight<8>(length)), packets(length));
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

  std::size_t lines() const { return cells_.size() / stride_; }

  std::uint64_t packets(std::size_t lane) const {
    std::uint64_t total = 0;
    for (std::size_t cell = 0; cell < cells_.size(); cell += stride_) {
      total += cells_[cell].lane[lane] & 0xFFU;
    }
    return total;
  }

  /// Of each queue, over the first `replications` lanes.
  std::vector<std::uint64_t> lengths(std::size_t replications) const {
    std::vector<std::uint64_t> all;
    for (std::size_t cell = 0; cell < cells_.size(); cell += stride_) {
      const Vector own = hn::IfThenElseZero(hn::FirstN(lane_tag, replications),
                                            Queue::packets(cells_[cell].load()));
      all.push_back(hn::GetLane(hn::SumOfLanes(lane_tag, own)));
    }
    return all;
  }

 private:
  std::size_t stride_;
  std::vector<Cell> cells_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
