#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "crosspoint/campaign/results.hpp"
#include "crosspoint/models/model.hpp"
#include "crosspoint/validation/observed_run.hpp"

namespace crosspoint {

class Tasks;

/// What to do at each point of a study, and whom to tell.
struct Plan {
  bool simulate = true;
  std::vector<Model> models;  ///< Each is solved where it fits.
  EngineKind engine = EngineKind::automatic;
  std::size_t threads = 1;
  double patience = HUGE_VAL;  ///< A model that would take more seconds only says so.

  bool affords(const Model& model, const Scenario& scenario) const {
    return !model.seconds || patience == HUGE_VAL || model.seconds(scenario) <= patience;
  }

  std::function<void(std::uint64_t)> on_progress;  ///< See Execution; called from any thread.
  /// Called when a point is done, from the thread that runs the study.
  std::function<void(std::size_t point, const PointResult&)> on_point;
  /// Called from there several times a second, with the results so far.
  std::function<void(const Results&)> on_beat;
  /// Runs in a thread of its own, and may take tasks to have them done elsewhere.
  std::function<void(Tasks&)> delegate;
};

/// Throws InputError, before any work, if the engine cannot run some point.
void check_plan(const Study& study, const Plan& plan);

/// `simulation` if the plan simulates, and the models that fit some point.
std::vector<std::string> sources_of(const Study& study, const Plan& plan);

}  // namespace crosspoint
