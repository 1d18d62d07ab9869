// What each engine accepts.
#pragma once

#include "scenario/keys/accepts.hpp"

namespace crosspoint {

struct EngineScope {
  std::string name;
  Accepts accepts;

  /// Why the engine cannot run `scenario`, if it cannot.
  std::optional<std::string> obstacle(const Scenario& scenario) const {
    const auto refusal = accepts.refusal(scenario, "does not take");
    return refusal ? std::optional("the " + name + " engine " + *refusal) : std::nullopt;
  }
};

const EngineScope& plain_scope();
const EngineScope& event_scope();
const EngineScope& machine_scope();
const EngineScope& simgrid_scope();
/// Defined in sim/vector/obstacles.cpp, from one part for packets and one for circuits.
const EngineScope& vector_scope();

/// The keys that an engine handles by drawing its requests from a Workload: the numbers of
/// processors and modules, the loads, and any pattern. It includes the section `run`.
Accepts takes_workload();
/// Streams of addresses, reads and writes of any length, and the latency of modules.
Accepts takes_memory_accesses();

}  // namespace crosspoint
