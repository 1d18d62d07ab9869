// The way back for packets that are turned back.
//
// A packet has no room for the number of its processor, and needs none: each stage overwrites the
// address digit that it has used with the input that the packet came through. The line it is on
// gives the used digits back, and the inputs lead to the processor.
#if defined(CROSSPOINT_RETURNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_RETURNS_INL
#undef CROSSPOINT_RETURNS_INL
#else
#define CROSSPOINT_RETURNS_INL
#endif

#include "sim/vector/packets/processors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ReturnPath {
 public:
  explicit ReturnPath(const Multistage& wiring)
      : wiring_(&wiring),
        places_(wiring.lines(0)),
        tags_(wiring.lines(0)),
        births_(wiring.lines(0)) {}

  HWY_INLINE void add(std::size_t line, Packets heads, Mask refused) {
    if (!hn::AllFalse(lane_tag, refused)) {
      places_.append(places(line), refused);
      tags_.append(heads.tag, refused);
      births_.append(heads.birth, refused);
    }
  }

  /// Hands the packets added, which all come from `level`, to their processors.
  void flush(std::size_t level, ProcessorBank& processors) {
    const auto from = places_.take();
    const auto tags = tags_.take();
    const auto births = births_.take();
    const std::size_t digit_mask = wiring_->stage(1).size().inputs - 1;
    const auto digit_bits = static_cast<std::size_t>(std::bit_width(digit_mask));
    for (std::size_t i = 0; i < from.size(); ++i) {
      std::size_t line = from[i] / lanes;
      std::size_t module = tags[i] & (wiring_->lines(0) - 1);
      for (std::size_t stage = level; stage > 0; --stage) {
        const std::size_t shift = (wiring_->stages() - stage) * digit_bits;
        const std::size_t input = (module >> shift) & digit_mask;
        module ^= (input ^ (line & digit_mask)) << shift;
        line = wiring_->stage(stage).input_lines()[(line & ~digit_mask) | input];
      }
      processors.take_back(line, from[i] % lanes, {births[i], static_cast<Word>(module)});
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
