#pragma once

#include <string>

#include "campaign/results/results.hpp"

namespace crosspoint {

/// One point's system as SVG, coloured by what its results say. `study` is that of the results. If
/// it is null, the scenario is read again from their text, and a fault in that throws InputError.
std::string picture_of(const Results& results, std::size_t point, const Study* study = nullptr);

}  // namespace crosspoint
