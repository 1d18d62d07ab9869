// A process's share of a machine on which a launcher may have started several.
#pragma once

#include "campaign/mpi/launch.hpp"
#include "campaign/mpi/ranks.hpp"
#include "cli/options.hpp"

namespace crosspoint {

/// Whether the command spreads over the processes of the launch. Warns if it is in doubt that MPI
/// can start, or if each process would repeat the others' work.
bool decide_on_mpi(const Options& options, const Launch& launch);

/// Divides the machine's memory and cores among its processes, and sets the threads unless the
/// user has. Warns if MPI has not found the launcher's processes, or if binding leaves cores idle.
void take_share(Options& options, const Launch& launch, const Ranks& ranks);

}  // namespace crosspoint
