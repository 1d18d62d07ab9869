#pragma once

#include "campaign/plan.hpp"

namespace crosspoint {

/// Runs the points side by side. The results do not depend on the number of threads.
Results run_study(const Study& study, const Plan& plan);

/// The same for the pending points of `results`, which come from resume().
Results run_study(const Study& study, const Plan& plan, Results results);

}  // namespace crosspoint
