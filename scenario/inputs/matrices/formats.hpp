// The forms in which a matrix can be written. Each has a file of its own, and all throw InputError.
#pragma once

#include <optional>

#include "scenario/inputs/matrices/matrix_file.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {

/// A row per processor and a column per module, perhaps among titles, labels and totals.
Weights read_weight_table(std::string_view text, const MatrixRequest& request);

/// Rows of source, destination and weight. Nothing unless traffic.format, a header or the shape
/// says that this is such a list.
std::optional<Weights> read_pair_list(std::string_view text, const MatrixRequest& request);

/// As Python, NumPy, MATLAB or C writes a matrix. Nothing if it does not begin with a bracket.
std::optional<Weights> read_nested_list(std::string_view text, const MatrixRequest& request);

/// Nothing if it lacks the banner.
std::optional<Weights> read_matrix_market(std::string_view text, const MatrixRequest& request);

/// The whole of a .npy file as a nested list, a row to a line, and then this mark.
inline constexpr std::string_view npy_mark = "# From a .npy file.\n";
std::string npy_as_text(std::string_view bytes, const Origin& origin);

/// The weight in a cell of `sheet`, which is in `column`, counted from 0.
double read_weight(const Spreadsheet& sheet, std::string_view cell, std::size_t column,
                   const std::string& file_name, std::size_t line);

}  // namespace crosspoint
