// The kinds of systems over which the errors of the models are measured.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// A family of networks, such as "input queues".
struct Family {
  std::string name;
  bool (*includes)(const Scenario&);

  /// A system belongs to the first that includes it.
  static const std::vector<Family>& all();
};

const Family& family_of(const Scenario& scenario);

/// How hard a system is driven. `saturation` stands for the search for its saturation load.
enum class Regime { light, near_saturation, lossy, stalling, saturation };

/// Completes "a system ...", as in "under light load".
std::string to_string(Regime regime);

/// The share of its saturation load up to which a system's load is light.
inline constexpr double light_load = 0.7;

/// It solves the queueing-network model to see whether a load is light.
Regime regime_of(const Scenario& scenario);
/// The one or two that regime_of() chooses from, the lighter first.
std::vector<Regime> possible_regimes(const Scenario& scenario);

}  // namespace crosspoint
