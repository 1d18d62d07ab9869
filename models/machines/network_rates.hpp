#pragma once

#include "models/machines/machine_load.hpp"

namespace crosspoint {

/// Whether a bank has a crossbar of its own, for which there are formulas.
bool has_own_crossbar(const Machine& machine, std::size_t bank);

/// Why the rates below can be far off for a machine, if they can. It completes "it ...".
std::optional<std::string> risk_in_network_rates(const Machine& machine);

/// The mean number of paths that a bank's network holds for it, while 0, 1, 2 and so on of its
/// components want one. The list ends where all do, or all customers.
std::vector<double> network_rates(const Machine& machine, const MachineLoad& loads,
                                  std::size_t bank);

}  // namespace crosspoint
