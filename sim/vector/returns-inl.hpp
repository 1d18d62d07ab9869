// The way back for packets that are turned back.
//
// A packet has no room for the number of its processor, and needs none: each stage overwrites the
// address bit that it has used with the input that the packet came through. The line it is on gives
// the used bits back, and the inputs lead to the processor.
#if defined(CROSSPOINT_RETURNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_RETURNS_INL
#undef CROSSPOINT_RETURNS_INL
#else
#define CROSSPOINT_RETURNS_INL
#endif

#include "crosspoint/sim/vector/processors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ReturnPath {
 public:
  explicit ReturnPath(const Omega& wiring)
      : wiring_(wiring), places_(wiring.ports()), tags_(wiring.ports()), births_(wiring.ports()) {}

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
    for (std::size_t i = 0; i < from.size(); ++i) {
      std::size_t line = from[i] / lanes;
      std::size_t module = tags[i] & (wiring_.ports() - 1);
      for (std::size_t stage = level; stage > 0; --stage) {
        const std::size_t input = wiring_.route(stage, module);
        module ^= (input ^ Omega::output_of(line)) << wiring_.routing_bit(stage);
        line = wiring_.feeder(Omega::switch_of(line), input);
      }
      processors.take_back(line, from[i] % lanes, {births[i], static_cast<Word>(module)});
    }
  }

 private:
  Omega wiring_;
  WorkList places_;
  WorkList tags_;
  WorkList births_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
