#pragma once

#include "models/prediction.hpp"
#include "models/programs/program_class.hpp"

namespace crosspoint {

/// The measures that follow from the waits of the classes, with utilizations in sum form: a module
/// is busy for the sum of the classes' work.
Prediction predict_programs(const Scenario& scenario, const ProgramClasses& classes);

/// Utilizations in product form: a module is idle if each processor, on its own, is elsewhere.
Prediction predict_product_form(const Scenario& scenario, const ProgramClasses& classes);

}  // namespace crosspoint
