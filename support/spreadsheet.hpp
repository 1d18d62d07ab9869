#pragma once

#include <optional>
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

  /// Goes on with the lines that follow those given so far.
  void continue_with(std::string_view text) { rest_ = text; }

  /// The finite number in `cell`: plain, with an exponent or as a percentage. A comma is the
  /// decimal mark.
  static std::optional<double> number(std::string cell);

  /// Whether the one mark in a number such as 1,200 might group thousands instead. Files with
  /// semicolons come from places that write decimal commas, and the others decimal points.
  bool may_group_thousands(const std::string& cell) const;

 private:
  std::string_view rest_;
  std::size_t line_ = 0;
  char separator_;
};

/// Like Spreadsheet::number(), but it refuses a comma, whose meaning is unknown outside a file.
std::optional<double> parse_number(std::string_view text);

}  // namespace crosspoint
