// What the program knows, drawn from the tables that it works by.
#pragma once

#include <ostream>

#include "support/table.hpp"

namespace crosspoint {

struct Topic {
  std::string name;
  Table (*table)();  ///< Its first column is a name, and its second a description.
};

/// Keys, measures, models, patterns and examples.
const std::vector<Topic>& all_topics();

/// Writes a topic for people, with a paragraph per row.
void write_listing(std::ostream& out, const Topic& topic);

}  // namespace crosspoint
