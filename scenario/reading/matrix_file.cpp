#include "scenario/reading/matrix_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "support/input_error.hpp"
#include "support/names.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {
namespace {

using Cells = std::span<const std::string>;

bool is_number(const std::string& cell) {
  return Spreadsheet::number(cell).has_value();
}

/// Whether the cells read 0, 1, 2, ... or 1, 2, 3, ..., as numeric tools label rows and columns.
bool counts_up(Cells cells) {
  const double first = Spreadsheet::number(cells.front()).value_or(-1);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (Spreadsheet::number(cells[i]) != first + static_cast<double>(i)) {
      return false;
    }
  }
  return first == 0 || first == 1;
}

/// Whether a cell at the top left can only be the heading of a column of labels.
bool is_corner(const std::string& cell) {
  static const std::vector<std::string> words{"",   "processor", "cpu", "core",
                                              "pe", "source",    "from"};
  return std::ranges::any_of(words, [&](const std::string& word) { return same_name(cell, word); });
}

/// What stands above and to the left of the weights.
struct Margins {
  std::size_t header_rows = 0;
  std::size_t label_columns = 0;
};

Margins find_margins(std::string_view text, std::size_t processors, std::size_t modules) {
  Margins margins;
  Spreadsheet sheet(text);
  auto row = sheet.next_row();
  bool corner = false;
  for (; row && std::ranges::none_of(row->cells, is_number); row = sheet.next_row()) {
    ++margins.header_rows;
    corner = row->cells.size() > 1 && is_corner(row->cells.front());
  }
  if (!row) {
    return margins;
  }
  const Spreadsheet::Row top = *row;
  std::vector<std::string> first_column;
  std::size_t last_width = 0;
  for (; row; row = sheet.next_row()) {
    first_column.push_back(row->cells.front());
    last_width = row->cells.size();
  }
  // A header of numbers differs from a row of weights in its corner cell, or in being one row too
  // many.
  if (first_column.size() > 1 && top.cells.size() >= modules &&
      counts_up(Cells(top.cells).last(modules)) &&
      (first_column.size() > processors ||
       (is_corner(top.cells[0]) && !is_corner(first_column[1])))) {
    corner = is_corner(top.cells[0]);
    ++margins.header_rows;
    first_column.erase(first_column.begin());
  }
  if (std::ranges::none_of(first_column, is_number) ||
      ((corner || last_width > modules) && counts_up(first_column))) {
    margins.label_columns = 1;
  }
  return margins;
}

double read_weight(const Spreadsheet& sheet, const std::string& cell, std::size_t column,
                   const Origin& origin) {
  const auto weight = Spreadsheet::number(cell);
  if (!weight || *weight < 0) {
    throw InputError(
        origin,
        fmt::format("column {} holds {:?}, but a weight in traffic.file is a number, 0 or more",
                    column + 1, cell));
  }
  if (sheet.may_group_thousands(cell)) {
    throw InputError(origin, fmt::format("column {} holds {:?}, which could be {:.0f} or {:.3f}; "
                                         "write it without grouping, or with a fourth decimal",
                                         column + 1, cell, *weight * 1000, *weight));
  }
  return *weight;
}

TrafficMatrix::Row read_weights(const Spreadsheet& sheet, Cells cells, std::size_t label_columns,
                                std::size_t modules, const Origin& origin) {
  if (cells.size() != label_columns + modules) {
    throw InputError(origin, fmt::format("this row has {} weights, but each row of traffic.file "
                                         "needs {}, one per memory module",
                                         cells.size() - label_columns, modules));
  }
  TrafficMatrix::Row weights;
  weights.reserve(modules);
  for (std::size_t column = label_columns; column < cells.size(); ++column) {
    weights.push_back(read_weight(sheet, cells[column], column, origin));
  }
  return weights;
}

}  // namespace

MatrixFile parse_matrix(std::string_view text, const std::string& file_name, std::size_t processors,
                        std::size_t modules) {
  const Margins margins = find_margins(text, processors, modules);
  Spreadsheet sheet(text);
  for (std::size_t skipped = 0; skipped < margins.header_rows; ++skipped) {
    sheet.next_row();
  }
  std::vector<TrafficMatrix::Row> weights;
  std::vector<std::size_t> lines;
  while (const auto row = sheet.next_row()) {
    lines.push_back(row->line);
    weights.push_back(
        read_weights(sheet, row->cells, margins.label_columns, modules, {file_name, row->line}));
  }
  if (weights.size() != processors) {
    const std::size_t line = lines.empty() ? 0 : lines[std::min(processors, lines.size() - 1)];
    throw InputError({file_name, line},
                     fmt::format("traffic.file has {} rows of weights, but needs {}, one per "
                                 "processor (processors.count)",
                                 weights.size(), processors));
  }
  return {TrafficMatrix::from_rows(std::move(weights)), std::move(lines)};
}

}  // namespace crosspoint
