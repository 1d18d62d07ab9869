// What becomes of the packets at the heads of a ListLevel.
#if defined(CROSSPOINT_DEPARTURES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_DEPARTURES_INL
#undef CROSSPOINT_DEPARTURES_INL
#else
#define CROSSPOINT_DEPARTURES_INL
#endif

#include "sim/vector/packets/lists/list_level-inl.hpp"
#include "sim/workload/lengths.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Takes the heads out of the queues of a level, or does with them what a refusal says.
class Departures {
 public:
  /// `pool` must outlive it.
  Departures(const Scenario& scenario, Direction direction, LanePool& pool, std::size_t most_lines)
      : pool_(&pool),
        transfer_(scenario.network.transfer_cycles()),
        flits_(fixed_length(scenario, direction)),
        places_(most_lines),
        ids_(most_lines) {}

  /// Whether a packet can keep a queue or a link busy beyond the cycle that grants it.
  bool linger() const { return flits_ * transfer_ != 1; }
  HWY_INLINE Vector flits(Vector ids) const {
    return flits_ == 0 ? pool_->field(LanePool::Field::flits, ids) : splat(flits_);
  }
  /// The cycles that a packet takes to pass any point.
  HWY_INLINE Vector duration(Vector ids) const { return hn::Mul(flits(ids), splat(transfer_)); }
  Word duration(Word id) const {
    return static_cast<Word>(transfer_ *
                             (flits_ == 0 ? pool_->field(LanePool::Field::flits, id) : flits_));
  }

  HWY_INLINE Mask can_leave(const ListLevel& level, std::size_t line, Vector ids, Cycle now) const {
    return linger() ? hn::And(positive(ids), level.is_free(line, now)) : positive(ids);
  }

  /// What settle() needs to know. It is an argument so that it can be a constant.
  struct Rules {
    Refusal refusal;
    std::size_t classes;
    bool lingers;
  };

  HWY_INLINE void settle(ListLevel& level, std::size_t line, Vector heads, Mask granted,
                         Mask refused, Rules rules, Cycle now) {
    const Refusal refusal = rules.refusal;
    const Mask leaves = refusal == Refusal::stays ? granted : hn::Or(granted, refused);
    level.queues().pop(line, heads, leaves, rules.classes);
    level.free_slot(line, refusal == Refusal::rotates ? granted : leaves);
    if (rules.lingers) {
      level.occupy(line, hn::Add(splat(now), duration(heads)), granted);
    }
    if (refusal != Refusal::stays && any(refused)) {
      places_.append(places(line), refused);
      ids_.append(heads, refused);
    }
  }

  /// Deals with the heads that `level` has had refused since the last call.
  void flush(ListLevel& level, Refusal refusal, std::vector<Returned>& returned, Total& lost) {
    const auto from = places_.take();
    const auto ids = ids_.take();
    for (std::size_t index = 0; index < ids.size(); ++index) {
      const Word lane = from[index] % lanes;
      if (refusal == Refusal::rotates) {
        level.queues().push(from[index], ids[index]);
        continue;
      }
      if (refusal == Refusal::is_lost) {
        ++lost.lane[lane];
      } else {
        returned.push_back({lane, pool_->packet(ids[index])});
      }
      pool_->remove(ids[index]);
    }
  }

 private:
  LanePool* pool_;
  std::size_t transfer_;
  std::size_t flits_;
  WorkList places_;
  WorkList ids_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
