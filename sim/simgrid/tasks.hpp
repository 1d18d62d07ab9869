// What crosspoint-simgrid can be asked to do. Its actors share no simulation logic and no random
// numbers with the event engine, so that their agreement is evidence.
#pragma once

#include <simgrid/forward.h>

#include <filesystem>

#include "crosspoint/scenario/helper_process.hpp"

namespace crosspoint::actors {

void load_platform(simgrid::s4u::Engine& engine, const std::filesystem::path& file);

/// Answers read_platform().
void describe_routes(simgrid::s4u::Engine& engine, const Channel& channel);

/// Answers the SimGrid engine, until that hangs up.
void simulate(simgrid::s4u::Engine& engine, const Channel& channel);

/// Says why on standard error, which the caller passes on, and exits without unwinding the actors.
[[noreturn]] void give_up(const std::string& reason);

}  // namespace crosspoint::actors
