// Finds the weights among the titles, headers, labels and totals of a table.
#pragma once

#include "scenario/inputs/matrices/matrix_file.hpp"

namespace crosspoint {

struct Margins {
  std::size_t first_line = 0;   ///< The line on which the weights begin.
  std::size_t totals_line = 0;  ///< The line of a row of totals among or after them, or 0.
  std::size_t left = 0;         ///< Columns of labels or totals.
  std::size_t right = 0;
  std::size_t width = 0;  ///< Of the widest row, with those columns.
  /// Each processor's cell for the module of its own number is blank, as in a pivot table.
  bool has_empty_diagonal = false;
  std::vector<std::string> warnings;
};

Margins find_margins(std::string_view text, const MatrixRequest& request);

/// An empty cell, or what numeric tools print for one.
bool is_blank_weight(std::string_view cell);

}  // namespace crosspoint
