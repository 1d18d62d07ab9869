// What a study would do, before it is run.
#pragma once

#include <ostream>

#include "campaign/plan.hpp"

namespace crosspoint {

/// A row per point, with its engine, its models, its memory and all its settings.
Table preview_table(const Study& study, const Plan& plan);

/// Writes the preview for people. Settings that all points share are listed once.
void write_preview(std::ostream& out, const Study& study, const Plan& plan);

}  // namespace crosspoint
