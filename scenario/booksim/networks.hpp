#pragma once

#include "scenario/booksim/translation.hpp"

namespace crosspoint::booksim {

/// The lines for BookSim's topology and routing function.
std::vector<Line> translate_network(Configuration& configuration);

}  // namespace crosspoint::booksim
