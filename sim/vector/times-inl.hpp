// Time::draw() for whole times, in all lanes at once and to the same result.
#if defined(CROSSPOINT_TIMES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_TIMES_INL
#undef CROSSPOINT_TIMES_INL
#else
#define CROSSPOINT_TIMES_INL
#endif

#include <vector>

#include "scenario/time.hpp"
#include "sim/vector/streams-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// A time grows with the random number that it is drawn from, so the first bits of that number
/// mostly settle it. A table has the answer for those, and Time::draw() gives it for the rest.
class TimeDrawer {
 public:
  explicit TimeDrawer(const Time& time, int table_bits = 10)
      : time_(time), shift_(32 - table_bits), constant_(static_cast<Word>(time.values[0])) {
    const bool varies = time.kind == Time::Kind::geometric || time.values.size() > 1;
    for (Word entry = 0; varies && entry < Word{1} << table_bits; ++entry) {
      const Word first = exact({entry << shift_, 0});
      table_.push_back(first == exact({((entry + 1) << shift_) - 1, ~Word{0}}) ? first : unsettled);
    }
  }

  bool is_constant() const { return table_.empty(); }

  /// Only the lanes that are `wanted` get a valid time.
  HWY_INLINE Vector draw(const Streams& streams, Vector cycle, Vector place, Mask wanted) const {
    return is_constant() ? splat(constant_) : draw_random(streams, cycle, place, wanted);
  }

 private:
  static constexpr Word unsettled = ~Word{0};

  Word exact(RandomStream::Words words) const {
    return static_cast<Word>(time_.draw(RandomStream::uniform_of(words)));
  }

  HWY_NOINLINE Vector draw_random(const Streams& streams, Vector cycle, Vector place,
                                  Mask wanted) const {
    const auto [first, second] = streams.draw(cycle, place);
    const Vector times =
        hn::IfThenElseZero(wanted, gather(table_.data(), hn::ShiftRightSame(first, shift_)));
    if (!any(hn::Eq(times, splat(unsettled)))) {
      return times;
    }
    std::array<Cell, 3> cells;
    auto& [result, high, low] = cells;
    result.store(times);
    high.store(first);
    low.store(second);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (result.lane[lane] == unsettled) {
        result.lane[lane] = exact({high.lane[lane], low.lane[lane]});
      }
    }
    return result.load();
  }

  Time time_;
  int shift_;
  Word constant_;
  std::vector<Word> table_;  ///< Empty for a constant.
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
