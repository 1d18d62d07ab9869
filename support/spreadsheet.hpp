#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace crosspoint {

/// Reads CSV text a row at a time, as spreadsheets and numeric tools write it. Cells are separated
/// by commas, semicolons, tabs, bars or spaces, and may be quoted. Blank rows and `#` comments are
/// skipped.
class Spreadsheet {
 public:
  struct Row {
    std::size_t line = 0;
    std::vector<std::string> cells;  ///< Trimmed, and without the empty ones at the end.
  };

  /// `text` must outlive the reader.
  explicit Spreadsheet(std::string_view text);

  std::optional<Row> next_row();

  /// The quick way for long files: moves to the next row, if there is one. What the five functions
  /// below return is valid until the next move.
  bool advance();
  std::size_t line() const { return line_; }
  std::string_view text() const { return text_; }
  std::span<const std::string_view> cells() const { return cells_; }
  /// Empty past the end of the row.
  std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : "";
  }
  /// The number of cells, with the empty ones at the end.
  std::size_t written_width() const { return written_width_; }

  /// The cells of any line, were it a row of this sheet.
  std::vector<std::string> split(std::string_view line) const;

  /// Goes on with the lines that follow those given so far.
  void continue_with(std::string_view text) { rest_ = text; }

  /// The finite number in `cell`: plain, with an exponent or as a percentage. A comma is the
  /// decimal mark.
  static std::optional<double> number(std::string_view cell);

  /// Whether the one mark in a number such as 1,200 might group thousands instead. Files with
  /// semicolons come from places that write decimal commas, and the others decimal points.
  bool may_group_thousands(std::string_view cell) const;

 private:
  std::string_view rest_;
  std::size_t line_ = 0;
  char separator_;
  std::string_view text_;
  std::string unquoted_;
  std::vector<std::string_view> cells_;
  std::size_t written_width_ = 0;
};

/// The words of a line, which spaces or tabs separate.
std::vector<std::string> spaced_words(std::string line);

/// Like Spreadsheet::number(), but it refuses a comma, whose meaning is unknown outside a file.
std::optional<double> parse_number(std::string_view text);

}  // namespace crosspoint
