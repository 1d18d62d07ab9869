// RandomStream and Chance, for all lanes at once.
#if defined(CROSSPOINT_STREAMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_STREAMS_INL
#undef CROSSPOINT_STREAMS_INL
#else
#define CROSSPOINT_STREAMS_INL
#endif

#include <utility>

#include "sim/random/random.hpp"
#include "sim/vector/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class Streams {
 public:
  struct Words {
    Vector first;
    Vector second;
  };

  Streams(std::uint64_t seed, std::size_t first_replication, Purpose purpose) {
    constexpr Word threefry_parity = 0x1BD11BDA;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const auto key = by_lane_.emplace_back(seed, first_replication + lane, purpose).key();
      keys_[0].lane[lane] = key[0];
      keys_[1].lane[lane] = key[1];
      keys_[2].lane[lane] = key[0] ^ key[1] ^ threefry_parity;
    }
  }

  const RandomStream& of_lane(std::size_t lane) const { return by_lane_[lane]; }

  HWY_INLINE Words draw(Cycle cycle, std::size_t place) const {
    return draw(splat(cycle), splat(place));
  }
  HWY_INLINE Words draw(Vector cycle, Vector place) const {
    std::array<Words, 1> words{start(cycle, place)};
    mix<1>(words);
    return words[0];
  }

  /// The draws of `Count` places in a row. Each round waits for the last, so several draws together
  /// take hardly longer than one.
  template <std::size_t Count>
  HWY_INLINE std::array<Words, Count> draw_several(Cycle cycle, std::size_t first) const {
    std::array<Words, Count> words;
    for (std::size_t index = 0; index < Count; ++index) {
      words[index] = start(splat(cycle), splat(first + index));
    }
    mix<1>(words);
    return words;
  }

 private:
  HWY_INLINE Words start(Vector cycle, Vector place) const {
    return {hn::Add(cycle, keys_[0].load()), hn::Add(place, keys_[1].load())};
  }

  /// Threefry's rounds from `Round` on: add, rotate, xor, and the key again after every fourth.
  template <unsigned Round, std::size_t Count>
  HWY_INLINE void mix(std::array<Words, Count>& all) const {
    constexpr std::array<int, 8> rotations{13, 15, 26, 6, 17, 29, 16, 24};
#pragma GCC unroll 4
    for (auto& [first, second] : all) {
      first = hn::Add(first, second);
      second = hn::Xor(hn::RotateRight<32 - rotations[(Round - 1) % 8]>(second), first);
      if constexpr (constexpr unsigned injection = Round / 4; Round % 4 == 0) {
        first = hn::Add(first, keys_[injection % 3].load());
        second = hn::Add(second, hn::Add(keys_[(injection + 1) % 3].load(), splat(injection)));
      }
    }
    if constexpr (Round < RandomStream::rounds) {
      mix<Round + 1>(all);
    }
  }

  std::array<Cell, 3> keys_;
  std::vector<RandomStream> by_lane_;
};

HWY_INLINE Mask happens(Chance chance, Vector words) {
  return hn::Lt(hn::ShiftRight<1>(words), splat(chance.bound()));
}

/// The draws of a row of places in one cycle.
class Draws {
 public:
  explicit Draws(std::size_t count) { resize(count); }

  void resize(std::size_t count) {
    cells_ = (count + together - 1) / together * together * 2;
    words_.resize(std::max(words_.size(), cells_));
  }

  HWY_NOINLINE void draw(const Streams& streams, Cycle cycle, std::size_t first = 0) {
    for (std::size_t cell = 0; cell < cells_; first += together) {
      for (const Streams::Words words : streams.draw_several<together>(cycle, first)) {
        words_[cell++].store(words.first);
        words_[cell++].store(words.second);
      }
    }
  }

  HWY_INLINE Streams::Words operator[](std::size_t index) const {
    return {words_[2 * index].load(), words_[2 * index + 1].load()};
  }

  /// As RandomStream::coin(), which takes 64 from each draw.
  HWY_INLINE Mask coin(std::size_t place) const {
    return hn::TestBit(words_[place / 32].load(), splat(Word{1} << (place % 32)));
  }

 private:
  static constexpr std::size_t together = 4;

  std::size_t cells_ = 0;  ///< The cells of `words_` that are in use.
  std::vector<Cell> words_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
