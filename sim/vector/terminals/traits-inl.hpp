// What is drawn for a request besides its module. The draws are addressed by its processor and its
// birth, so they are repeated wherever they are needed and no packet has to carry them.
#if defined(CROSSPOINT_TRAITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_TRAITS_INL
#undef CROSSPOINT_TRAITS_INL
#else
#define CROSSPOINT_TRAITS_INL
#endif

#include "sim/vector/times-inl.hpp"
#include "sim/workload/lengths.hpp"
#include "sim/workload/workload.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class Traits {
 public:
  Traits(const Workload& workload, std::size_t first_replication)
      : Traits(workload, workload.scenario().traffic, first_replication) {}

  HWY_INLINE Vector priority(Vector processor, Vector birth, Mask wanted) const {
    return priority_.draw(messages_, birth, hn::Add(processor, processor), wanted);
  }
  HWY_INLINE Vector packets(Vector processor, Vector birth, Mask wanted) const {
    return packets_.draw(messages_, birth, hn::Or(hn::Add(processor, processor), splat(1)), wanted);
  }

  bool has_flits(Direction direction) const {
    return has_flits_[static_cast<std::size_t>(direction)];
  }
  /// As Lengths::flits(), for a direction that has flits.
  HWY_NOINLINE Vector flits(Vector processor, Vector birth, Mask wanted,
                            Direction direction) const {
    const Vector place = hn::Mul(processor, splat(Lengths::places));
    const Mask writes =
        writes_.bound() == 0 ? no_lane() : happens(writes_, lengths_.draw(birth, place).first);
    const Mask reads = hn::AndNot(writes, wanted);
    if (direction == Direction::replies) {
      return hn::IfThenElse(writes, splat(1),
                            reply_.draw(lengths_, birth, hn::Add(place, splat(2)), reads));
    }
    const Vector second = hn::Add(place, splat(1));
    return hn::IfThenElse(writes, write_.draw(lengths_, birth, second, hn::And(writes, wanted)),
                          read_.draw(lengths_, birth, second, reads));
  }

 private:
  Traits(const Workload& workload, const Traffic& traffic, std::size_t first_replication)
      : messages_(workload.scenario().run.seed, first_replication, Purpose::message),
        lengths_(workload.scenario().run.seed, first_replication, Purpose::length),
        priority_(workload.priorities()),
        packets_(traffic.packets),
        read_(traffic.request_flits),
        write_(traffic.write_flits),
        reply_(traffic.reply_flits),
        writes_(traffic.writes),
        has_flits_{workload.scenario().mean_flits(Direction::requests) > 1,
                   workload.scenario().mean_flits(Direction::replies) > 1} {}

  Streams messages_;
  Streams lengths_;
  TimeDrawer priority_;
  TimeDrawer packets_;
  TimeDrawer read_;
  TimeDrawer write_;
  TimeDrawer reply_;
  Chance writes_;
  std::array<bool, 2> has_flits_;  ///< By direction.
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
