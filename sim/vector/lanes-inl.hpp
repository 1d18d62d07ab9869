// Vectors with a replication in each lane, and the few things that the engine does across lanes.
// Highway includes each -inl.hpp file once per instruction set, hence the toggling guard.
#if defined(CROSSPOINT_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LANES_INL
#undef CROSSPOINT_LANES_INL
#else
#define CROSSPOINT_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <span>
#include <vector>

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Word = std::uint32_t;
using LaneTag = hn::CappedTag<Word, 16>;
using Vector = hn::Vec<LaneTag>;
using Mask = hn::Mask<LaneTag>;
constexpr LaneTag lane_tag;
constexpr std::size_t lanes = hn::MaxLanes(lane_tag);

HWY_INLINE Vector splat(std::size_t value) {
  return hn::Set(lane_tag, static_cast<Word>(value));
}
HWY_INLINE Vector zero() {
  return hn::Zero(lane_tag);
}

/// For values below 2^31: only the newest instruction sets compare unsigned lanes directly.
HWY_INLINE Mask less(Vector a, Vector b) {
  const hn::RebindToSigned<LaneTag> as_signed;
  return hn::RebindMask(lane_tag, hn::Lt(hn::BitCast(as_signed, a), hn::BitCast(as_signed, b)));
}
HWY_INLINE Mask positive(Vector a) {
  return less(zero(), a);
}
HWY_INLINE Mask no_lane() {
  return hn::FirstN(lane_tag, 0);
}
HWY_INLINE bool any(Mask mask) {
  return !hn::AllFalse(lane_tag, mask);
}
/// Whether the clock has reached `cycle`.
HWY_INLINE Mask is_due(Vector cycle, Word now) {
  return hn::Not(hn::Lt(splat(now), cycle));
}
HWY_INLINE Mask choose(Mask which, Mask yes, Mask no) {
  return hn::Or(hn::And(which, yes), hn::AndNot(which, no));
}

/// Whether masks have registers of their own. If not, a mask is a vector of 0 and -1.
constexpr bool has_mask_registers = HWY_TARGET == HWY_AVX3;

/// `count` plus or minus one in the lanes of `where`.
HWY_INLINE Vector plus(Vector count, Mask where) {
  return has_mask_registers ? hn::IfThenElse(where, hn::Add(count, splat(1)), count)
                            : hn::Sub(count, hn::VecFromMask(lane_tag, where));
}
HWY_INLINE Vector minus(Vector count, Mask where) {
  return has_mask_registers ? hn::IfThenElse(where, hn::Sub(count, splat(1)), count)
                            : hn::Add(count, hn::VecFromMask(lane_tag, where));
}

/// 1 in the lanes of `where`, and else 0.
HWY_INLINE Vector flag(Mask where) {
  return hn::IfThenElseZero(where, splat(1));
}

/// Turns a random word into a number below a `bound` of at most 2^16, by taking the upper word of
/// their product.
HWY_INLINE Vector scaled(Vector word, std::size_t bound) {
  const Vector low = hn::Mul(hn::And(word, splat(0xFFFF)), splat(bound));
  return hn::ShiftRight<16>(
      hn::Add(hn::Mul(hn::ShiftRight<16>(word), splat(bound)), hn::ShiftRight<16>(low)));
}
/// `value` modulo `bound`, for a value below twice that.
HWY_INLINE Vector wrapped(Vector value, std::size_t bound) {
  return hn::Min(value, hn::Sub(value, splat(bound)));
}

/// Highway's stores may alias anything, so after each the compiler would load every member again.
/// A vector of words can change only words.
HWY_INLINE void store_words(Vector value, Word* first) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  using Words [[gnu::vector_size(sizeof(Vector)), gnu::aligned(alignof(Word))]] = Word;
  // Keeps a blend from becoming a masked store, which a load soon after would have to wait for.
  asm("" : "+v"(value.raw));
  *reinterpret_cast<Words*>(first) = reinterpret_cast<Words>(value.raw);
#else
  hn::StoreU(value, lane_tag, first);
#endif
}

/// A vector at rest, whose lanes can also be reached one by one.
struct alignas(lanes * sizeof(Word)) Cell {
  std::array<Word, lanes> lane{};

  HWY_INLINE Vector load() const { return hn::Load(lane_tag, lane.data()); }
  HWY_INLINE void store(Vector value) { store_words(value, lane.data()); }
  HWY_INLINE void store(Vector value, Mask where) { store(hn::IfThenElse(where, value, load())); }
};

/// Vectors at rest in one array of words, so that scalar code can reach any lane by its place.
class CellRow {
 public:
  template <class Lane>
  struct View {
    Lane* first;

    HWY_INLINE Vector load() const { return hn::Load(lane_tag, first); }
    HWY_INLINE void store(Vector value) const { store_words(value, first); }
    HWY_INLINE void store(Vector value, Mask where) const {
      store(hn::IfThenElse(where, value, load()));
    }
  };

  explicit CellRow(std::size_t cells) : words_(cells * lanes) {}

  std::size_t size() const { return words_.size() / lanes; }
  HWY_INLINE View<Word> operator[](std::size_t index) { return {words() + index * lanes}; }
  HWY_INLINE View<const Word> operator[](std::size_t index) const {
    return {words_.data() + index * lanes};
  }

  /// Indexed as by places().
  Word* words() { return words_.data(); }
  const Word* words() const { return words_.data(); }

 private:
  std::vector<Word, boost::alignment::aligned_allocator<Word, alignof(Cell)>> words_;
};

HWY_INLINE Vector gather(const Word* table, Vector places) {
  return hn::GatherIndex(lane_tag, table, hn::BitCast(hn::RebindToSigned<LaneTag>(), places));
}

/// A sum of up to 2^16 words per lane, for a loop to keep in registers.
struct LongSum {
  Vector low;   ///< Modulo 2^32.
  Vector high;  ///< The sum of the words' upper halves.

  HWY_INLINE void add(Vector words) {
    low = hn::Add(low, words);
    high = hn::Add(high, hn::ShiftRight<16>(words));
  }
};

/// A 64-bit sum per lane. Loops count in a vector, and hand it over before it can overflow.
struct Total {
  std::array<std::uint64_t, lanes> lane{};

  HWY_INLINE void add(Vector counts, unsigned shift = 0) {
    Cell cell;
    cell.store(counts);
    for (std::size_t i = 0; i < lanes; ++i) {
      lane[i] += std::uint64_t{cell.lane[i]} << shift;
    }
  }
  HWY_INLINE void add(Mask where) { add(flag(where)); }
  HWY_INLINE void add(const LongSum& sum) {
    add(hn::Sub(sum.low, hn::ShiftLeft<16>(sum.high)));
    add(sum.high, 16);
  }
  double real(std::size_t index) const { return static_cast<double>(lane[index]); }
};

/// Moves the chosen lanes to the front. Without AVX-512, Highway 1.0 copies its table of
/// permutations to the stack in every call, which would take most of a cycle's time.
HWY_INLINE Vector compress(Vector values, Mask chosen) {
#if HWY_TARGET == HWY_AVX2
  static constexpr auto orders = [] {
    std::array<std::array<std::int32_t, lanes>, 1U << lanes> all{};
    for (std::size_t bits = 0; bits < all.size(); ++bits) {
      for (std::size_t rest = bits, place = 0; rest != 0; rest &= rest - 1) {
        all[bits][place++] = std::countr_zero(rest);
      }
    }
    return all;
  }();
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(lane_tag, chosen, bits.data());
  return hn::TableLookupLanes(values, hn::SetTableIndices(lane_tag, orders[bits[0]].data()));
#else
  return hn::Compress(values, chosen);
#endif
}

/// Collects chosen lanes without a branch, for a scalar loop to go through afterwards.
class WorkList {
 public:
  explicit WorkList(std::size_t most_vectors) : items_((most_vectors + 1) * lanes) {}

  HWY_INLINE void append(Vector values, Mask chosen) {
    store_words(compress(values, chosen), items_.data() + size_);
    size_ += hn::CountTrue(lane_tag, chosen);
  }
  /// Empties the list. The items stay valid until the next append().
  std::span<const Word> take() {
    const std::span<const Word> all(items_.data(), size_);
    size_ = 0;
    return all;
  }

 private:
  std::vector<Word> items_;
  std::size_t size_ = 0;
};

/// `index * lanes + lane`, which names one lane of one of many vectors.
HWY_INLINE Vector places(Vector index) {
  return hn::Add(hn::Iota(lane_tag, 0), hn::ShiftLeft<hwy::FloorLog2(lanes)>(index));
}
HWY_INLINE Vector places(std::size_t index) {
  return places(splat(index));
}

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
