// Compiles the vector engine once per instruction set, and picks one when the program runs.
#include "crosspoint/sim/vector/vector_engine.hpp"

// Vectors are members of structs here, which those of unknown length cannot be.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "crosspoint/sim/vector/vector_engine.cpp"
#include <hwy/foreach_target.h>

#include "crosspoint/scenario/keys.hpp"
#include "crosspoint/sim/vector/cycle-inl.hpp"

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

}  // namespace

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crosspoint {

HWY_EXPORT(create);
HWY_EXPORT(target);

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

std::optional<std::string> vector_obstacle(const Scenario& scenario) {
  if (scenario.traffic.replayed() || !scenario.shape().all_switches_are({2, 2})) {
    return "the vector engine takes 2x2 switches only, and no trace";
  }
  static const std::vector<std::string_view> known{
      "network.topology",  "network.stages",  "network.switch",   "network.buffer",
      "network.admission", "network.routing", "processors.count", "processors.load",
      "processors.queue",  "memories.count",  "traffic.pattern",  "traffic.fraction",
      "traffic.module",    "traffic.bias",    "traffic.file",     "run."};
  if (const Key* key = first_key_beyond(scenario, known)) {
    return "the vector engine does not take " + describe(*key, scenario);
  }
  // Every slot is rewritten in every cycle, so deep buffers are faster in the plain engine.
  constexpr std::size_t most_slots = 32;
  if (scenario.network.slots() > most_slots) {
    return fmt::format("the vector engine takes a network.buffer of at most {}", most_slots);
  }
  return std::nullopt;
}

std::string vector_target() {
  return name_of(HWY_DYNAMIC_DISPATCH(target)());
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
