// The modules that have chosen a processor contend for the circuit-switched buses.
#if defined(CROSSPOINT_BUSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_BUSES_INL
#undef CROSSPOINT_BUSES_INL
#else
#define CROSSPOINT_BUSES_INL
#endif

#include <bit>
#include "scenario/scenario.hpp"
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
      : count_(scenario.network.buses),
        modules_(scenario.module_count()),
        arbiter_(*scenario.network.arbiter),
        ranks_(scenario.network.on_buses() ? scenario.processors.count : 0) {}

  /// Leaves alive the bids that get a bus. The lists are by processor.
  void allot(CellRow& alive, const CellRow& modules, const CellRow& births,
             const Streams& tie_breaks, Cycle now) {
    const Vector last_birth = arbiter_.by_age ? threshold(alive, births, splat(count_)) : zero();
    Vector free = splat(count_);
    Vector bids = zero();
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      const Vector tie_break = arbiter_.by_chance ? tie_breaks.draw(now, processor).first : zero();
      ranks_[processor].store(
          rank_of(modules[processor].load(), modules_, tie_break, first_input_.load()));
      Vector state = alive[processor].load();
      bids = hn::Add(bids, state);
      if (arbiter_.by_age) {
        // Older bids are sure of a bus, and younger ones have lost. The tie-breaks decide the rest.
        const Mask older = hn::And(positive(state), hn::Lt(births[processor].load(), last_birth));
        state =
            hn::IfThenElse(older, splat(sure),
                           hn::IfThenElseZero(hn::Eq(births[processor].load(), last_birth), state));
        free = minus(free, older);
        alive[processor].store(state);
      }
    }
    const Vector last_rank = threshold(alive, ranks_, free);
    Vector first_rank = splat(~Word{0});
    for (std::size_t processor = 0; processor < alive.size(); ++processor) {
      const Vector state = alive[processor].load();
      const Vector rank = ranks_[processor].load();
      first_rank = hn::IfThenElse(positive(state), hn::Min(first_rank, rank), first_rank);
      alive[processor].store(
          hn::IfThenZeroElse(hn::And(hn::Eq(state, splat(1)), hn::Lt(last_rank, rank)), state));
    }
    if (arbiter_.by_rotation) {
      pass_turn(hn::IfThenElse(less(splat(count_), bids), last_rank, first_rank), positive(bids));
    }
  }

 private:
  static constexpr Word sure = 2;  ///< In `alive`, where 0 has lost and 1 is undecided.

  /// The `wanted`-th lowest of the values of the undecided bids, found bit by bit; all ones if
  /// there are fewer.
  static Vector threshold(const CellRow& alive, const CellRow& values, Vector wanted) {
    Vector found = zero();
    for (Word bit = 1U << 31U; bit != 0; bit >>= 1U) {
      const Vector trial = hn::Or(found, splat(bit));
      Vector below = zero();
      for (std::size_t index = 0; index < alive.size(); ++index) {
        below = plus(below, hn::And(hn::Eq(alive[index].load(), splat(1)),
                                    hn::Lt(values[index].load(), trial)));
      }
      found = hn::IfThenElse(less(below, wanted), trial, found);
    }
    return found;
  }

  void pass_turn(Vector rank, Mask anyone) {
    const Vector next = hn::Add(hn::Add(first_input_.load(), rank), splat(1));
    first_input_.store(
        hn::IfThenElse(anyone, hn::Min(next, hn::Sub(next, splat(modules_))), first_input_.load()));
  }

  std::size_t count_;
  std::size_t modules_;
  Arbitration arbiter_;
  CellRow ranks_;
  Cell first_input_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
