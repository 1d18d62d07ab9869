#pragma once

#include <functional>
#include <vector>

#include "crosspoint/campaign/results.hpp"
#include "crosspoint/models/model.hpp"
#include "crosspoint/validation/observed_run.hpp"

namespace crosspoint {

/// What to do at each point of a study.
struct Plan {
  bool simulate = true;
  std::vector<Model> models;  ///< Each is solved where it fits.
  EngineKind engine = EngineKind::automatic;
  std::size_t threads = 1;
  std::function<void(std::uint64_t)> on_progress;  ///< See Execution.
  /// Called when a point is done, from the thread that did it.
  std::function<void(std::size_t point, const PointResult&)> on_point;
};

/// Throws InputError, before any work, if the engine cannot run some point.
void check_plan(const Study& study, const Plan& plan);

/// `simulation` if the plan simulates, and the models that fit some point.
std::vector<std::string> sources_of(const Study& study, const Plan& plan);

/// Runs the points side by side. The results do not depend on the number of threads.
Results run_study(const Study& study, const Plan& plan);

}  // namespace crosspoint
