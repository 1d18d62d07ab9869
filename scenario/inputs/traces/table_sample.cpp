#include "scenario/inputs/traces/table_sample.hpp"

#include <algorithm>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/traces/address_reader.hpp"
#include "support/lists.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

using Headings = std::vector<std::string>;

/// The line without the marks of a comment in one language or another.
std::string_view uncommented(std::string_view line) {
  line = trimmed(line);
  return line.substr(std::min(line.find_first_not_of("#%/!* \t"), line.size()));
}

bool is_commented_out(std::string_view line) {
  return uncommented(line) != trimmed(line);
}

/// A word such as "add" or "face" is no number, though it has only hexadecimal digits.
bool is_numeral(std::string_view cell) {
  return could_be_address(cell) && cell.find_first_of("0123456789") != std::string::npos;
}

bool is_request(const Spreadsheet& sheet) {
  return !is_commented_out(sheet.text()) && std::ranges::any_of(sheet.cells(), is_numeral);
}

Columns roles_in(const Headings& cells) {
  Columns named{
      mapped(cells, [](const auto& cell) { return role_named(cell).value_or(Role::ignore); })};
  std::erase(named.roles, Role::ignore);
  return named;
}

bool names_target(const Headings& cells) {
  const Columns named = roles_in(cells);
  return named.has(Role::module) || named.has(Role::address);
}

/// Splits at any separator, and keeps a unit in brackets with its word.
Headings loose_words(std::string_view line) {
  std::string spaced(line);
  std::ranges::replace_if(
      spaced, [](char c) { return std::string_view(",;|\t\"").find(c) != std::string_view::npos; },
      ' ');
  Headings words;
  for (const std::string& word : spaced_words(spaced)) {
    if (!words.empty() && is_among(Heading(word).name, "fs ps ns us ms hex dec cycles") &&
        (word.starts_with('(') || word.starts_with('['))) {
      words.back() += word;
    } else {
      words.push_back(word);
    }
  }
  return words;
}

/// The cells of `line` if it is a header. It may be a comment, may follow a word such as
/// "columns:", and need not have the separator of the rows.
std::optional<Headings> as_header(std::string_view line, const Spreadsheet& sheet,
                                  std::size_t width) {
  const bool is_comment = is_commented_out(line);
  const std::string_view text = is_comment ? uncommented(line) : line;
  const std::string_view after_colon = text.substr(text.find(':') + 1);
  for (const Headings& cells :
       {sheet.split(after_colon), loose_words(after_colon), sheet.split(text)}) {
    const auto known = static_cast<std::size_t>(std::ranges::count_if(
        cells, [](const auto& cell) { return role_named(cell).has_value(); }));
    // Prose can have a column's name in it too.
    const bool is_telling = cells.size() == width
                                ? !is_comment || 2 * known > width
                                : known == cells.size() && !is_comment && known > 1;
    const bool is_title =
        is_comment && std::ranges::any_of(cells, [](const auto& cell) {
          return Heading(cell).is_one_of("trace traces log file list of the and for per");
        });
    if (names_target(cells) && is_telling && !is_title) {
      return cells;
    }
  }
  return std::nullopt;
}

}  // namespace

TableSample::TableSample(std::string_view text) {
  Spreadsheet sheet(text);
  while (sheet.advance()) {
    const Spreadsheet::Row row{sheet.line(), {sheet.cells().begin(), sheet.cells().end()}};
    if (!rows.empty() || is_request(sheet)) {
      rows.push_back(row);
      width = std::max(width, row.cells.size());
    } else if (!is_commented_out(sheet.text())) {
      header = row;  // Of several rows of words, the last serves if none is better.
    }
  }
  for (std::size_t line = 1; !rows.empty() && line < rows.front().line; ++line) {
    const std::string_view above = take_line(text);
    if (auto cells = as_header(above, sheet, width)) {
      const bool yields = is_commented_out(above) && names_target(header.cells);
      header = yields ? header : Spreadsheet::Row{line, std::move(*cells)};
    } else if (const Headings words = loose_words(above);
               names_target(words) && roles_in(words).roles.size() == width) {
      remark_line = line;
      remarked = roles_in(words);
    }
  }
}

std::vector<std::string> TableSample::column(std::size_t index) const {
  return mapped(rows, [index](const Spreadsheet::Row& row) {
    return index < row.cells.size() ? row.cells[index] : std::string();
  });
}

}  // namespace crosspoint
