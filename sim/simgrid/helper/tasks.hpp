// What crosspoint-simgrid can be asked to do. Its actors share no simulation logic and no random
// numbers with the event engine, so that their agreement is evidence.
#pragma once

#include <simgrid/forward.h>

#include <functional>

#include "support/system/helper_process.hpp"

namespace crosspoint::actors {

namespace s4u = simgrid::s4u;

/// Actors only sleep and wait, so they all live on one host.
inline constexpr const char* actors_host = "actors";

void start_actor(const std::string& name, const std::function<void()>& code);

/// `xml` is a <platform> element, and `name` what SimGrid's complaints are to call it.
void load_platform(s4u::Engine& engine, const std::string& xml, const std::string& name);

/// Answers read_platform().
void describe_routes(s4u::Engine& engine, const Channel& channel);

/// Answers the SimGrid engine, until that hangs up.
void simulate(s4u::Engine& engine, const Channel& channel);

/// Says why on standard error, which the caller passes on, and exits without unwinding the actors.
[[noreturn]] void give_up(const std::string& reason);

}  // namespace crosspoint::actors
