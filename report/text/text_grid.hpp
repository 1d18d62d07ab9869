// Text laid out for a terminal of 100 columns.
#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace crosspoint {

inline constexpr std::size_t line_width = 100;

struct TextColumn {
  std::string header;
  std::vector<std::string> cells;

  std::size_t width() const;
};

/// The width of `text` in a terminal's columns, not in bytes.
std::size_t display_width(std::string_view text);

/// Pads the cells on the left to one width.
void align_right(std::vector<std::string>& cells);

/// The width of the columns side by side, with the gaps between them.
std::size_t grid_width(const std::vector<TextColumn>& columns);

/// Prints `labels` and `columns` side by side. Columns that do not fit continue below, after the
/// labels again.
void write_grid(std::ostream& out, const std::vector<TextColumn>& labels,
                const std::vector<TextColumn>& columns);

/// The lines of a paragraph, broken between words. A word that is longer than `width` stays whole.
std::vector<std::string> wrapped(const std::string& text, std::size_t width);

/// Prints a paragraph, broken between words.
void write_wrapped(std::ostream& out, const std::string& text, std::size_t indent = 0);

}  // namespace crosspoint
