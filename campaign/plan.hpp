#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "campaign/results/results.hpp"
#include "models/model.hpp"
#include "validation/observed_run.hpp"

namespace crosspoint {

class Tasks;

/// What to do at each point of a study, and whom to tell.
struct Plan {
  bool simulate = true;
  std::vector<Model> models;  ///< Each is solved where it fits.
  EngineKind engine = EngineKind::automatic;
  std::size_t threads = 1;
  double patience = HUGE_VAL;       ///< A model that would take more seconds only says so.
  double memory = usable_memory();  ///< In bytes, for all threads together.
  bool recompute = false;           ///< Stored points that are outdated; see versions.hpp.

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

/// Simulates or only solves, with `models`: all, none, or names that must each fit a point. Costly
/// ones are solved only if named. Throws InputError.
Plan plan_for(const Study& study, bool simulate, const std::vector<std::string>& models);

/// Adds a model of the user's. Throws InputError if its name is taken.
void add_own_model(Plan& plan, Model model, const Origin& origin);

/// An estimate in bytes, and the points that run side by side within the plan's memory.
struct Footprint {
  double bytes;
  std::size_t workers;
};
Footprint footprint_of(const Study& study, const Plan& plan);

/// Throws InputError, before any work, if the engine cannot run some point or memory is short.
void check_plan(const Study& study, const Plan& plan);

/// `simulation` if the plan simulates, and the models that fit some point.
std::vector<std::string> sources_of(const Study& study, const Plan& plan);

}  // namespace crosspoint
