// The cells of the table for people: what the simulation and each model say on each of its lines.
#pragma once

#include <map>

#include "campaign/results/results.hpp"
#include "report/text/text_grid.hpp"

namespace crosspoint {

/// One measure at one point.
struct Line {
  std::size_t index;
  const PointResult* point;
  std::string measure;
  std::vector<const Row*> rows;
  int decimals = 0;
};

using Lines = std::vector<Line>;

/// For each measure, a line for each point that has it, all with the same decimals.
std::map<std::string, Lines> lines_by_measure(const Results& results);

/// The sources that have a row on some line, in order of appearance.
std::vector<std::string> sources_on(const Lines& lines);

/// A column per source. `with_status` adds the simulation's status, and any unserved requests.
std::vector<TextColumn> source_columns(const Lines& lines, bool with_status);

}  // namespace crosspoint
