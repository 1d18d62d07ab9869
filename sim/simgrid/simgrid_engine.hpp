// The client of crosspoint-simgrid (sim/simgrid/helper/), which runs one replication as S4U actors.
#pragma once

#include <memory>

#include "sim/engine.hpp"
#include "sim/measure/measurements.hpp"
#include "support/system/helper_process.hpp"

namespace crosspoint {

/// The helper gives up beyond these. Each request is an actor, whose stack takes a memory mapping,
/// and SimGrid goes through all flows on a link whenever one begins or ends.
inline constexpr std::size_t most_actors = 25'000;
std::size_t most_flows(const Scenario& scenario);

/// A run that can saturate should end once a replication holds this many requests, or it could pass
/// those limits before it next counts them.
std::size_t most_simgrid_backlog(const Scenario& scenario);

/// The bytes that a platform adds to a point: SimGrid loads all of it once to find the routes, and
/// each replication holds those in use.
double platform_memory(const Scenario& scenario);

/// Its methods throw HelperError if SimGrid aborts or deadlocks.
std::unique_ptr<Engine> make_simgrid_engine(const Scenario& scenario, std::size_t replication);

/// What the helper is told at its start. Again and again it then gets a time and a limit on its
/// events, and answers with its Tally at that time.
struct Assignment {
  Scenario scenario;  ///< With its traffic as a matrix.
  std::size_t replication = 0;
};

Assignment receive_assignment(const Channel& channel);
void send_tally(const Channel& channel, Tally tally);

}  // namespace crosspoint
