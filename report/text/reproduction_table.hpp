#pragma once

#include <ostream>

#include "campaign/papers/reproduction.hpp"

namespace crosspoint {

/// A row per printed figure.
Table reproduction_table(const std::vector<Reproduction>& all);

/// Writes the figures for people, paper by paper, with the reasons as footnotes.
void write_reproduction(std::ostream& out, const std::vector<Reproduction>& all);

}  // namespace crosspoint
