#pragma once

#include <cmath>
#include <vector>

#include "campaign/results/results.hpp"
#include "models/model.hpp"
#include "validation/observed_run.hpp"

namespace crosspoint {

/// What to do at each point of a study.
struct Plan {
  bool simulate = true;
  std::vector<Model> models;  ///< Each is solved where it fits.
  EngineKind engine = EngineKind::automatic;
  std::size_t threads = 1;
  /// In seconds. A model that expects to take longer is not solved, and is marked as too costly.
  double longest_solution = HUGE_VAL;
  double memory = usable_memory();  ///< In bytes, for all threads together.
  bool recompute = false;           ///< Whether to run outdated points again; see versions.hpp.

  bool affords(const Model& model, const Scenario& scenario) const {
    return !model.seconds || longest_solution == HUGE_VAL ||
           model.seconds(scenario) <= longest_solution;
  }
};

/// A plan that simulates or only solves. `models` is "all", "none", or names that must each fit a
/// point. Costly models are solved only if they are named. Throws InputError.
Plan plan_for(const Study& study, bool simulate, const std::vector<std::string>& models);

/// Adds a model of the user's. Throws InputError if its name is taken.
void add_own_model(Plan& plan, Model model, const Origin& origin);

/// The memory that a study is estimated to take, and how many points run side by side within the
/// plan's memory.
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
