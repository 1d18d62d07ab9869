// The modules that have chosen a processor contend for the circuit-switched buses.
#if defined(CROSSPOINT_BUSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_BUSES_INL
#undef CROSSPOINT_BUSES_INL
#else
#define CROSSPOINT_BUSES_INL
#endif

#include <bit>
#include "scenario/scenario.hpp"
#include "sim/vector/ports-inl.hpp"
#include "sim/vector/streams-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// One word that orders bids as Arbiter does; the lowest wins. A bid's turn is how far its input
/// is past the arbiter's first, and takes as many bits as the inputs need:
///
///     | tie-break | turn |
HWY_INLINE Vector rank_of(Vector input, std::size_t inputs, Vector tie_break, Vector first_input) {
  const Vector ahead = hn::Sub(input, first_input);
  return hn::Or(hn::AndNot(splat(std::bit_ceil(inputs) - 1), tie_break),
                hn::Min(ahead, hn::Add(ahead, splat(inputs))));
}

class Buses {
 public:
  explicit Buses(const Scenario& scenario)
      : modules_(scenario.module_count()),
        classes_(scenario.traffic.classes.size()),
        arbiter_(*scenario.network.arbiter),
        ranks_(scenario.network.on_buses() ? scenario.processors.count : 0) {}

  /// Leaves alive the bids that get one of the `free` buses. The lists are by processor.
  void allot(CellRow& alive, const Ports& offers, const Draws& tie_breaks, Vector free) {
    Vector bids = zero();
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      alive[processor].store(hn::IfThenElseZero(positive(free), alive[processor].load()));
      bids = hn::Add(bids, alive[processor].load());
    }
    Vector undecided = free;
    if (classes_ > 1) {
      undecided = narrow(alive, offers, &Port::priority, undecided, std::bit_floor(classes_ - 1));
    }
    if (arbiter_.by_age) {
      undecided = narrow(alive, offers, &Port::birth, undecided, top_bit);
    }
    // Round-robin leaves the high bits of a rank free, and begins with the highest class.
    Vector first_rank = splat(~Word{0});
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      const Vector tie_break = arbiter_.by_chance
                                   ? tie_breaks[processor].first
                                   : hn::ShiftLeft<16>(offers[processor].priority.load());
      const Vector rank =
          rank_of(offers[processor].module.load(), modules_, tie_break, first_input_.load());
      ranks_[processor].store(rank);
      first_rank =
          hn::IfThenElse(positive(alive[processor].load()), hn::Min(first_rank, rank), first_rank);
    }
    const Vector last_rank = threshold(alive, undecided, top_bit);
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      const Vector state = alive[processor].load();
      const Mask too_late =
          hn::And(hn::Eq(state, splat(1)), hn::Lt(last_rank, ranks_[processor].load()));
      alive[processor].store(flag(hn::AndNot(too_late, positive(state))));
    }
    if (arbiter_.by_rotation) {
      pass_turn(hn::And(hn::IfThenElse(less(free, bids), last_rank, first_rank), splat(0xFFFF)),
                positive(bids));
    }
  }

 private:
  static constexpr Word sure = 2;  ///< In `alive`, where 0 has lost and 1 is undecided.
  static constexpr std::size_t top_bit = 1U << 31U;

  /// Decides the bids by a `key`, except those that tie for the last buses. Gives the number of
  /// these buses.
  Vector narrow(CellRow& alive, const Ports& offers, Cell Port::*key, Vector free,
                std::size_t highest_bit) {
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      ranks_[processor].store((offers[processor].*key).load());
    }
    const Vector last = threshold(alive, free, highest_bit);
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      const Mask undecided = hn::Eq(alive[processor].load(), splat(1));
      const Mask earlier = hn::And(undecided, hn::Lt(ranks_[processor].load(), last));
      alive[processor].store(splat(sure), earlier);
      alive[processor].store(zero(), hn::And(undecided, hn::Lt(last, ranks_[processor].load())));
      free = minus(free, earlier);
    }
    return free;
  }

  /// The `wanted`-th lowest of the ranks of the undecided bids, found bit by bit; all ones if
  /// there are fewer.
  Vector threshold(const CellRow& alive, Vector wanted, std::size_t highest_bit) const {
    Vector found = zero();
    for (std::size_t bit = highest_bit; bit != 0; bit >>= 1U) {
      const Vector trial = hn::Or(found, splat(bit));
      Vector below = zero();
      for (std::size_t index = 0; index < alive.size(); ++index) {
        below = plus(below, hn::And(hn::Eq(alive[index].load(), splat(1)),
                                    hn::Lt(ranks_[index].load(), trial)));
      }
      found = hn::IfThenElse(less(below, wanted), trial, found);
    }
    return found;
  }

  void pass_turn(Vector rank, Mask anyone) {
    const Vector next = hn::Add(hn::Add(first_input_.load(), rank), splat(1));
    first_input_.store(wrapped(next, modules_), anyone);
  }

  std::size_t modules_;
  std::size_t classes_;
  Arbitration arbiter_;
  CellRow ranks_;
  Cell first_input_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
