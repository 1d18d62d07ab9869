#pragma once

#include <ostream>

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// A small chart of a measure along the axis, in letters, with the loads at which curves saturate.
/// It writes nothing where a chart would not help: for fewer than three places, or too many curves.
void write_chart(std::ostream& out, const Results& results, const Curves& curves,
                 const std::string& measure);

}  // namespace crosspoint
