#pragma once

#include "models/prediction.hpp"
#include "models/programs/schedule.hpp"

namespace crosspoint {

/// The measures that follow from the schedules of the classes, with utilizations in sum form: a
/// module is busy for the sum of the classes' work. Every wait counts as one at a module.
Measurements measures_of_programs(const Scenario& scenario, const ProgramClasses& classes,
                                  const std::vector<Schedule>& schedules);

/// The same on a crossbar that takes no time, from the waits of the classes.
Prediction predict_programs(const Scenario& scenario, const ProgramClasses& classes);

/// Utilizations in product form: a module is idle if each processor, on its own, is elsewhere.
Prediction predict_product_form(const Scenario& scenario, const ProgramClasses& classes);

}  // namespace crosspoint
