// Which stored points this version of the program would compute differently.
#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// Whether a release since the one that made `point` has changed results.
bool is_outdated(const PointResult& point);

/// A sentence on the outdated points, and one on those from a later version, where there are any.
std::vector<std::string> version_warnings(const Results& results);

}  // namespace crosspoint
