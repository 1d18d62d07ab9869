// The bids at one switch of any size, in all lanes. Each output goes through all inputs twice: to
// find its winner, and to blend that winner's packet out of the others.
#if defined(CROSSPOINT_CROSSBAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_CROSSBAR_INL
#undef CROSSPOINT_CROSSBAR_INL
#else
#define CROSSPOINT_CROSSBAR_INL
#endif

#include "sim/vector/packets/graph/link_queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Round-robin is fixed priority whose first input moves on.
enum class Order { in_turn, by_chance, by_age };

template <bool IsRich>
class Crossbar {
 public:
  using Packets = Travellers<IsRich>;

  /// What an input wants is an output, to which `granted` is added when it wins; or one of the
  /// others.
  static constexpr Word granted = 1U << 29U;
  static constexpr Word stopped_later = 1U << 30U;  ///< It has won a wire, and lost beyond that.
  static constexpr Word nothing = 1U << 31U;

  struct Input {
    Cell wanted;
    Cell tie_break;
    std::array<Cell, Packets::size> packet;
  };

  struct Winner {
    Mask exists;
    Vector input;
  };

  explicit Crossbar(std::span<Input> inputs) : inputs_(inputs) {}

  /// As Arbiter::order(), for `Count` outputs in a row, which share the reading of the inputs.
  /// `turns` are the inputs that are first in their round-robin orders.
  template <Order How, std::size_t Count>
  HWY_INLINE std::array<Winner, Count> first_for(std::size_t output, const Cell* turns) const {
    if constexpr (How == Order::in_turn) {
      return first_in_turn<Count>(output, turns);
    }
    std::array<Winner, Count> winners;
    for (Winner& winner : winners) {
      winner = first_by_chance<How == Order::by_age>(splat(output++));
    }
    return winners;
  }

  /// Gives the winners' packets, and marks their bids as granted.
  template <std::size_t Count>
  HWY_INLINE std::array<Packets, Count> take(const Winner* winners) const {
    static_assert(Count <= 2, "the registers hold no more packets");
    const Winner other = winners[Count - 1];
    const Vector first_input = hn::IfThenElse(winners->exists, winners->input, splat(nothing));
    const Vector second_input = hn::IfThenElse(other.exists, other.input, splat(nothing));
    Packets first = Packets::load(inputs_.front().packet.data());
    Packets second = first;
    Vector number = zero();
    for (Input& input : inputs_) {
      const Packets packets = Packets::load(input.packet.data());
      const Mask wins_first = hn::Eq(first_input, number);
      const Mask wins_second = Count == 2 ? hn::Eq(second_input, number) : wins_first;
      first.take(packets, wins_first);
      second.take(packets, wins_second);
      input.wanted.store(hn::Or(input.wanted.load(), splat(granted)),
                         hn::Or(wins_first, wins_second));
      number = hn::Add(number, splat(1));
    }
    if constexpr (Count == 2) {
      return {first, second};
    } else {
      return {first};
    }
  }

 private:
  /// The distance from the turn wraps round, so the least is that of the first input from there on.
  /// It counts in twos, which leaves an odd number to stand for no bid.
  template <std::size_t Count>
  HWY_INLINE std::array<Winner, Count> first_in_turn(std::size_t output, const Cell* turns) const {
    const Vector no_bid = splat(~Word{0});
    std::array<Vector, Count> least;
    std::array<Vector, Count> origins;
#pragma GCC unroll 4
    for (std::size_t each = 0; each < Count; ++each) {
      least[each] = no_bid;
      origins[each] = hn::ShiftLeft<1>(turns[each].load());
    }
    Vector place = zero();
    for (const Input& input : inputs_) {
      const Vector wanted = input.wanted.load();
#pragma GCC unroll 4
      for (std::size_t each = 0; each < Count; ++each) {
        least[each] =
            hn::IfThenElse(hn::Eq(wanted, splat(output + each)),
                           hn::Min(least[each], hn::Sub(place, origins[each])), least[each]);
      }
      place = hn::Add(place, splat(2));
    }
    std::array<Winner, Count> winners;
#pragma GCC unroll 4
    for (std::size_t each = 0; each < Count; ++each) {
      winners[each] = {hn::Ne(least[each], no_bid),
                       hn::ShiftRight<1>(hn::Add(least[each], origins[each]))};
    }
    return winners;
  }

  template <bool ByAge>
  HWY_INLINE Winner first_by_chance(Vector output) const {
    Winner winner{no_lane(), zero()};
    Vector least = splat(~Word{0});
    Vector earliest = least;
    // From the last input down, so that the lower one wins a tie.
    for (std::size_t index = inputs_.size(); index-- > 0;) {
      const Input& input = inputs_[index];
      const Vector birth = input.packet[Packets::birth].load();
      const Mask loses_tie = hn::Lt(least, input.tie_break.load());
      const Mask loses =
          ByAge ? choose(hn::Eq(birth, earliest), loses_tie, hn::Lt(earliest, birth)) : loses_tie;
      const Mask leads = hn::AndNot(loses, hn::Eq(input.wanted.load(), output));
      winner = {hn::Or(winner.exists, leads), hn::IfThenElse(leads, splat(index), winner.input)};
      least = hn::IfThenElse(leads, input.tie_break.load(), least);
      earliest = hn::IfThenElse(leads, birth, earliest);
    }
    return winner;
  }

  std::span<Input> inputs_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
