#pragma once

#include <memory>

#include "scenario/scenario.hpp"
#include "sim/engine.hpp"

namespace crosspoint {

/// One replication of a machine of banks, component by component. Its rules are in
/// docs/reference/event-rules.md.
std::unique_ptr<Engine> make_machine_engine(const Scenario& scenario, std::size_t replication);

}  // namespace crosspoint
