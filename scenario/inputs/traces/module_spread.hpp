#pragma once

#include <optional>
#include <string>

#include "scenario/traffic/trace.hpp"

namespace crosspoint {

/// A warning if the mapping of addresses leaves most modules next to unused. It reads the whole
/// trace.
std::optional<std::string> warn_of_unused_modules(const Trace& trace, const Traffic& traffic,
                                                  std::size_t modules);

}  // namespace crosspoint
