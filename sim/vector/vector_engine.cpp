// Compiles the vector engine once per instruction set, and picks one when the program runs.
#include "sim/vector/vector_engine.hpp"

#include "sim/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/vector/vector_engine.cpp"
#include <hwy/foreach_target.h>

#include "sim/vector/engine-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

namespace {

std::unique_ptr<Engine> create(const std::shared_ptr<const Workload>& workload,
                               std::size_t first_replication, int stamp_bits) {
  return std::make_unique<VectorEngine>(workload, first_replication, stamp_bits);
}

std::int64_t target() {
  return HWY_TARGET;
}

std::size_t lane_count() {
  return lanes;
}

}  // namespace

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crosspoint {

HWY_EXPORT(create);
HWY_EXPORT(target);
HWY_EXPORT(lane_count);

namespace {

std::string name_of(std::int64_t target) {
  return target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target);
}

/// Asked once, before any is disabled.
const std::vector<std::int64_t>& machine_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::string vector_target() {
  return name_of(HWY_DYNAMIC_DISPATCH(target)());
}

std::size_t vector_lanes() {
  return HWY_DYNAMIC_DISPATCH(lane_count)();
}

std::vector<std::string> vector_targets() {
  std::vector<std::string> names;
  std::ranges::transform(machine_targets(), std::back_inserter(names), name_of);
  return names;
}

void use_vector_target(const std::string& name) {
  const auto found = std::ranges::find(machine_targets(), name, name_of);
  if (found == machine_targets().end()) {
    throw std::invalid_argument("this machine has no vector target " + name);
  }
  hwy::DisableTargets(~*found);
}

std::unique_ptr<Engine> make_vector_engine(const std::shared_ptr<const Workload>& workload,
                                           std::size_t first_replication, int stamp_bits) {
  return HWY_DYNAMIC_DISPATCH(create)(workload, first_replication, stamp_bits);
}

}  // namespace crosspoint
#endif
