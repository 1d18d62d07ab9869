// The near end of crosspoint-simgrid, which runs one replication as S4U actors (sim/simgrid/).
#pragma once

#include <memory>

#include "sim/engine.hpp"
#include "sim/workload/workload.hpp"
#include "support/system/helper_process.hpp"

namespace crosspoint {

/// The helper gives up beyond these. Each request is an actor, whose stack takes a memory mapping,
/// and SimGrid goes through all flows on a link whenever one begins or ends.
inline constexpr std::size_t most_actors = 25'000;
std::size_t most_flows(const Scenario& scenario);

/// The requests in a replication at which a run that can saturate should end, so that the ticks up
/// to its next look at them stay within those limits.
std::size_t most_simgrid_backlog(const Scenario& scenario);

/// The bytes that a platform adds to a point: SimGrid loads all of it once to find the routes, and
/// each replication holds those in use.
double platform_memory(const Scenario& scenario);

/// Its methods throw HelperError if SimGrid aborts or deadlocks.
std::unique_ptr<Engine> make_simgrid_engine(std::shared_ptr<const Workload> workload,
                                            std::size_t replication);

/// What the helper is told at its start. It then gets a time, and answers with its Ledger at that
/// time, again and again.
struct Assignment {
  Scenario scenario;  ///< With its traffic as a matrix.
  std::size_t replication = 0;
  double delay_resolution = 1;
};

Assignment receive_assignment(const Channel& channel);

}  // namespace crosspoint
