// Random numbers by address: a draw is a function of the seed, the replication, its purpose, the
// cycle and the place that asks. No engine can consume them in a different order, because there is
// no order.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace crosspoint {

using Cycle = std::uint32_t;

/// Separate streams let two architectures see the same traffic, whatever they decide.
enum class Purpose : std::uint32_t {
  traffic,
  arbitration,
  routing,
  pacing,
  message,
  service,
  reply_arbitration,
  phase,
  window,
  path,
  length,
  address,
  allocation,
  reply_allocation,
  hot_word
};

/// Threefry-2x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011).
class RandomStream {
 public:
  static constexpr unsigned rounds = 13;
  using Words = std::array<std::uint32_t, 2>;

  RandomStream(std::uint64_t seed, std::size_t replication, Purpose purpose);

  Words draw(Cycle cycle, std::size_t place) const;
  /// The draws of places 0, 1, 2 and so on, several times as fast as one by one.
  void draw_all(Cycle cycle, std::span<Words> draws) const;

  /// Both words of a draw as a number in [0, 1).
  double uniform(Cycle cycle, std::size_t place) const { return uniform_of(draw(cycle, place)); }
  static double uniform_of(Words words) {
    return static_cast<double>((std::uint64_t{words[0]} << 32U | words[1]) >> 11U) * 0x1p-53;
  }

  /// One fair bit. The 64 bits of a draw serve 64 neighbouring places.
  bool coin(Cycle cycle, std::size_t place) const {
    return ((draw(cycle, place / 64)[place / 32 % 2] >> (place % 32)) & 1U) != 0;
  }

  const Words& key() const { return key_; }

 private:
  Words key_;
};

/// The draws of components that need any number of them in a cycle. Their places count up from 0 in
/// each cycle, in the order in which the components ask.
class DrawSequence {
 public:
  explicit DrawSequence(RandomStream stream) : stream_(stream) {}

  void begin_cycle(Cycle now) {
    now_ = now;
    words_drawn_ = 0;
  }

  std::uint32_t word() {
    if (words_drawn_ % 2 == 0) {
      words_ = stream_.draw(now_, words_drawn_ / 2);
    }
    return words_[words_drawn_++ % 2];
  }

  /// Draws nothing where there is no choice.
  std::uint32_t below(std::size_t bound) {
    return bound <= 1 ? 0 : static_cast<std::uint32_t>(bound * std::uint64_t{word()} >> 32U);
  }

 private:
  RandomStream stream_;
  Cycle now_ = 0;
  std::size_t words_drawn_ = 0;
  RandomStream::Words words_{};
};

/// Arbiters draw their tie-breaks at places beyond those of any coin.
inline constexpr std::size_t places_of_coins = 1U << 24U;

/// A probability as a bound on 31 random bits, so that both 0 and 1 are exact.
class Chance {
 public:
  explicit Chance(double probability);

  bool happens(std::uint32_t word) const { return word >> 1U < bound_; }
  std::uint32_t bound() const { return bound_; }

 private:
  std::uint32_t bound_;
};

}  // namespace crosspoint
