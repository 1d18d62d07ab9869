// Why a stored point is not in a study, in the user's own keys.
#pragma once

#include "campaign/results/results.hpp"
#include "sim/simulation.hpp"

namespace crosspoint {

/// What tells point `index` of `stored` from the point of `study` that is most like it, such as
/// "processors.load is 0.3 there and 0.4 here". Empty if the file's record does not show it.
std::vector<std::string> differences(const Results& stored, std::size_t index, const Study& study,
                                     EngineKind engine);

}  // namespace crosspoint
