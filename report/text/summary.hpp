#pragma once

#include <ostream>

#include "campaign/results/results.hpp"

namespace crosspoint {

/// The full tables: for each of `measures` a line per point, with the simulation and each
/// model beside it. A single point gets a line per measure instead. The measures must be present.
/// With `busiest_only`, a single point shows only a few of many links or modules.
void write_tables(std::ostream& out, const Results& results,
                  const std::vector<std::string>& measures, bool busiest_only = true);

/// The same under the title.
void write_summary(std::ostream& out, const Results& results,
                   const std::vector<std::string>& measures, bool busiest_only = true);

/// Writes the hardware cost of each distinct network, if the costs differ.
void write_costs(std::ostream& out, const Results& results);

void write_title(std::ostream& out, const Results& results);

/// How sure the intervals of the simulated points are, and which engine ran.
std::string intervals_sentence(const Results& results);

}  // namespace crosspoint
