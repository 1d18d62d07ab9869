// What becomes of the heads of queues, and the way back for those that are turned back.
//
// A packet has no room for the number of its source, and needs none: each stage overwrites the
// digit of the route that it has used with the input that the packet came through. The line it is
// on gives the used digits back, and the inputs lead to the source.
#if defined(CROSSPOINT_RETURNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_RETURNS_INL
#undef CROSSPOINT_RETURNS_INL
#else
#define CROSSPOINT_RETURNS_INL
#endif

#include "sim/vector/packets/packet_fabric-inl.hpp"
#include "sim/vector/packets/slots/queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class Refusals {
 public:
  explicit Refusals(const Multistage& wiring)
      : wiring_(&wiring),
        places_(wiring.lines(0)),
        tags_(wiring.lines(0)),
        births_(wiring.lines(0)) {}

  /// Marks a queue with what became of its head. Counts the heads that are lost in `lost`.
  HWY_INLINE void settle(Queue queue, std::size_t line, Mask granted, Mask refused, Refusal refusal,
                         Vector& lost) {
    Vector state = Queue::marked(queue.state().load(), granted, Queue::head_left);
    if (refusal != Refusal::stays) {
      state = Queue::marked(state, refused,
                            refusal == Refusal::rotates ? Queue::head_rotated : Queue::head_left);
      if (refusal == Refusal::is_lost) {
        lost = plus(lost, refused);
      } else if (refusal == Refusal::returns_to_sender && any(refused)) {
        places_.append(places(line), refused);
        tags_.append(queue.tag(0).load(), refused);
        births_.append(queue.birth(0).load(), refused);
      }
    }
    queue.state().store(state);
  }

  /// Calls `visit(lane, source, tag, birth)` with the packets turned back since the last call, all
  /// from `level`. Each has the tag with which it entered.
  void flush(std::size_t level, auto visit) {
    const auto from = places_.take();
    const auto tags = tags_.take();
    const auto births = births_.take();
    const std::size_t digit_mask = wiring_->stage(1).size().inputs - 1;
    const auto digit_bits = static_cast<std::size_t>(std::bit_width(digit_mask));
    for (std::size_t i = 0; i < from.size(); ++i) {
      std::size_t line = from[i] / lanes;
      std::size_t tag = tags[i];
      for (std::size_t stage = level; stage > 0; --stage) {
        const std::size_t shift = (wiring_->stages() - stage) * digit_bits;
        const std::size_t input = (tag >> shift) & digit_mask;
        tag ^= (input ^ (line & digit_mask)) << shift;
        line = wiring_->stage(stage).input_lines()[(line & ~digit_mask) | input];
      }
      visit(static_cast<Word>(from[i] % lanes), static_cast<Word>(line), static_cast<Word>(tag),
            births[i]);
    }
  }

 private:
  const Multistage* wiring_;
  WorkList places_;
  WorkList tags_;
  WorkList births_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
