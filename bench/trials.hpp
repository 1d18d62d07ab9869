#pragma once

#include "bench/random_systems.hpp"
#include "bench/samples.hpp"

namespace crosspoint::bench {

/// What a random system shows of the models.
struct Trial {
  Samples all;
  /// The samples of the general model, under the regimes that the simulation has set: its delay
  /// under light load, both errors with stalling processors, and its saturation throughput.
  Samples on_target;
};

/// Finds the system's saturation load by simulation, and then runs it at loads in proportion.
Trial try_system(const RandomSystem& system);

}  // namespace crosspoint::bench
