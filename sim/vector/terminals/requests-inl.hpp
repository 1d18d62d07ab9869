// Workload::request(), for all lanes at once.
#if defined(CROSSPOINT_REQUESTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_REQUESTS_INL
#undef CROSSPOINT_REQUESTS_INL
#else
#define CROSSPOINT_REQUESTS_INL
#endif

#include <bit>
#include "sim/vector/streams-inl.hpp"
#include "sim/workload/workload.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

struct Arrivals {
  Mask present;
  Vector module;
};

class RequestDrawer {
 public:
  RequestDrawer(const Workload& workload, std::size_t first_replication)
      : workload_(&workload),
        traffic_(workload.scenario().run.seed, first_replication, Purpose::traffic),
        draws_(workload.scenario().processors.count),
        modules_(workload.scenario().module_count()),
        address_bits_(static_cast<int>(std::bit_width(modules_ - 1))),
        by_shifting_(modules_ > 1 && std::has_single_bit(modules_)) {}

  RequestSource source(std::size_t processor, std::size_t lane) const {
    return {workload_, &traffic_.of_lane(lane), processor};
  }

  void begin_cycle(Cycle now) { draws_.draw(traffic_, now); }

  HWY_INLINE Arrivals of(std::size_t processor) const {
    const Workload::Source& source = workload_->source(processor);
    const auto [whether, where] = draws_[processor];
    Vector column =
        by_shifting_ ? hn::ShiftRightSame(where, 32 - address_bits_) : scaled(where, modules_);
    if (!source.uniform) {
      const Vector address_mask = splat((std::size_t{1} << address_bits_) - 1);
      const Vector entry = gather(&workload_->alias_tables()[source.table], column);
      const Mask kept = hn::Lt(hn::Mul(where, splat(modules_)), hn::AndNot(address_mask, entry));
      column = hn::IfThenElse(kept, column, hn::And(entry, address_mask));
    }
    const Vector module = hn::Add(column, splat(source.shift));
    return {happens(source.load, whether), wrapped(module, modules_)};
  }

 private:
  const Workload* workload_;
  Streams traffic_;
  Draws draws_;
  std::size_t modules_;
  int address_bits_;
  bool by_shifting_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
