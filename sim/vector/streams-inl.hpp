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
    Words words{hn::Add(cycle, keys_[0].load()), hn::Add(place, keys_[1].load())};
    mix<1>(words);
    return words;
  }

 private:
  /// Threefry's rounds from `Round` on: add, rotate, xor, and the key again after every fourth.
  template <unsigned Round>
  HWY_INLINE void mix(Words& words) const {
    constexpr std::array<int, 8> rotations{13, 15, 26, 6, 17, 29, 16, 24};
    words.first = hn::Add(words.first, words.second);
    words.second =
        hn::Xor(hn::RotateRight<32 - rotations[(Round - 1) % 8]>(words.second), words.first);
    if constexpr (constexpr unsigned injection = Round / 4; Round % 4 == 0) {
      words.first = hn::Add(words.first, keys_[injection % 3].load());
      words.second =
          hn::Add(words.second, hn::Add(keys_[(injection + 1) % 3].load(), splat(injection)));
    }
    if constexpr (Round < RandomStream::rounds) {
      mix<Round + 1>(words);
    }
  }

  std::array<Cell, 3> keys_;
  std::vector<RandomStream> by_lane_;
};

HWY_INLINE Mask happens(Chance chance, Vector words) {
  return hn::Lt(hn::ShiftRight<1>(words), splat(chance.bound()));
}

/// RandomStream::coin() for every place in one cycle.
class Coins {
 public:
  explicit Coins(std::size_t count) : words_((count + 63) / 64 * 2) {}

  void toss(const Streams& streams, Cycle cycle) {
    for (std::size_t draw = 0; draw < words_.size() / 2; ++draw) {
      const Streams::Words words = streams.draw(cycle, draw);
      words_[2 * draw].store(words.first);
      words_[2 * draw + 1].store(words.second);
    }
  }

  HWY_INLINE Mask at(std::size_t place) const {
    return hn::TestBit(words_[place / 32].load(), splat(Word{1} << (place % 32)));
  }

 private:
  std::vector<Cell> words_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
