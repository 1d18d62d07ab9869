// Which stored points this version of the program would compute differently.
#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// Whether a release since the one that made `point` has changed results.
bool is_outdated(const PointResult& point);

/// Whether the version that made `point` measured loss_probability in every system that can lose
/// requests, so that a point without the measure has lost none.
bool counts_all_losses(const PointResult& point);

/// A sentence on the outdated points, and one on those from a later version, where there are any.
std::vector<std::string> version_warnings(const Results& results);

}  // namespace crosspoint
