#pragma once

#include <optional>
#include <string>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// A key whose value, though allowed, makes no sense beside the others.
struct Conflict {
  std::string key;
  std::string complaint;  ///< Completes "key = value ...".
  bool inside = false;    ///< Whether it is about a part of the value instead.
};

/// What the scenario's timing cannot take, such as half a cycle.
std::optional<Conflict> find_timing_conflict(const Scenario& scenario);

/// The first conflict in a scenario that has all its required keys.
std::optional<Conflict> find_conflict(const Scenario& scenario);

}  // namespace crosspoint
