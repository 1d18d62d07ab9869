#pragma once

#include "scenario/inputs/traces/columns.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {

/// The first lines of a trace, taken as a table.
struct TableSample {
  explicit TableSample(std::string_view text);

  /// The cells of one column, with an empty one where a row is too short.
  std::vector<std::string> column(std::size_t index) const;

  /// The row that names the columns, also if it poses as a comment. Its line is 0 if there is none.
  Spreadsheet::Row header;
  /// A comment that seems to name the columns, among other words; and what it names.
  std::size_t remark_line = 0;
  Columns remarked;

  std::vector<Spreadsheet::Row> rows;  ///< From the first request on.
  std::size_t width = 0;               ///< The cells of the widest row.
};

}  // namespace crosspoint
