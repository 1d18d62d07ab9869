#pragma once

#include <ostream>

#include "campaign/search/search.hpp"

namespace crosspoint {

/// A row per answer.
Table search_table(const SearchResults& results);

/// Writes the question, the answers and their notes for people.
void write_search(std::ostream& out, const SearchResults& results);

}  // namespace crosspoint
