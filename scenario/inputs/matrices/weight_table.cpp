#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/matrices/formats.hpp"
#include "scenario/inputs/matrices/margins.hpp"
#include "support/names.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

TrafficMatrix::Row read_table_row(const Spreadsheet& sheet, const Margins& margins,
                                  const MatrixRequest& request) {
  // Blank weights at the end of a row count if their separators are there.
  const std::size_t written =
      margins.has_empty_diagonal ? sheet.written_width() : sheet.cells().size();
  const std::size_t end = std::clamp(written, margins.left, margins.width - margins.right);
  const std::size_t weights = end - margins.left;
  request.check_row(weights, sheet.line());
  TrafficMatrix::Row row;
  row.reserve(weights);
  for (std::size_t column = margins.left; column < end; ++column) {
    const std::string_view cell = sheet.cell(column);
    row.push_back(margins.has_empty_diagonal && is_blank_weight(cell)
                      ? 0
                      : read_weight(sheet, cell, column, request.file_name, sheet.line()));
  }
  return row;
}

/// Says nothing of a header and one column of labels, which leave no doubt.
std::string summary_of(const Margins& margins) {
  std::vector<std::string> parts;
  if (margins.left > 1 || margins.right > 0) {
    parts.push_back(fmt::format("{} of labels or totals on the left and {} on the right",
                                counted(margins.left, "column"), margins.right));
  }
  if (margins.totals_line > 0) {
    parts.push_back(fmt::format("totals in line {}", margins.totals_line));
  }
  if (margins.has_empty_diagonal) {
    parts.emplace_back("blanks that count as 0");
  }
  return parts.empty() ? "" : "a table with " + enumerated(parts, "and");
}

}  // namespace

Weights read_weight_table(std::string_view text, const MatrixRequest& request) {
  const Margins margins = find_margins(text, request);
  Weights weights{.summary = summary_of(margins), .warnings = margins.warnings};
  std::size_t rows = 0;
  std::size_t line_at_fault = 0;
  for (Spreadsheet sheet(text); sheet.advance();) {
    throw_if_cancelled();
    if (sheet.line() < margins.first_line || sheet.line() == margins.totals_line) {
      continue;
    }
    line_at_fault = rows <= request.processors ? sheet.line() : line_at_fault;
    if (rows++ < request.processors) {
      weights.rows.push_back(read_table_row(sheet, margins, request));
      weights.lines.push_back(sheet.line());
    }
  }
  request.check_rows(rows, line_at_fault);
  return weights;
}

}  // namespace crosspoint
