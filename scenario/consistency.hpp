#pragma once

#include <optional>
#include <string>

#include "crosspoint/scenario/scenario.hpp"

namespace crosspoint {

/// A key whose value, though allowed, makes no sense beside the others.
struct Conflict {
  std::string key;
  std::string complaint;  ///< Completes "key = value ...".
};

/// The first conflict in a scenario that has all its required keys.
std::optional<Conflict> find_conflict(const Scenario& scenario);

}  // namespace crosspoint
