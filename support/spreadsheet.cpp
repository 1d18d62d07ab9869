#include "support/spreadsheet.hpp"

#include <algorithm>
#include <boost/tokenizer.hpp>
#include <charconv>
#include <cmath>

#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// A comment begins with #. So do a spreadsheet's errors, such as #DIV/0! and #N/A, but they stand
/// for data.
bool is_comment(std::string_view line) {
  const std::size_t mark = line.find_first_not_of("#/0ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const bool error = line.starts_with("#N/A") ||
                     (mark > 1 && mark < line.size() && (line[mark] == '!' || line[mark] == '?'));
  return line.starts_with('#') && !error;
}

bool holds_data(std::string_view line) {
  line = trimmed(line);
  return line.find_first_not_of(",;|\t\" ") != std::string_view::npos && !is_comment(line);
}

std::vector<std::string> split(std::string_view line, char separator) {
  const boost::escaped_list_separator<char> rule("", std::string(1, separator), "\"");
  const std::string text(line);
  std::vector<std::string> cells;
  for (const std::string& cell : boost::tokenizer(text, rule)) {
    if (separator != ' ' || !cell.empty()) {
      cells.emplace_back(trimmed(cell));
    }
  }
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
  return cells;
}

/// The separator is judged on the last row, since a title or a header may hold any character. The
/// comma is tried late because it can be a decimal mark beside the other separators.
char detect_separator(std::string_view text) {
  std::string_view row;
  while (!text.empty() && !holds_data(row)) {
    const std::size_t start = text.rfind('\n') + 1;
    row = text.substr(start);
    text = text.substr(0, start == 0 ? 0 : start - 1);
  }
  for (const char separator : {';', '\t', '|', ','}) {
    if (split(trimmed(row), separator).size() > 1) {
      return separator;
    }
  }
  return split(row, ' ').size() > 1 ? ' ' : ',';
}

}  // namespace

Spreadsheet::Spreadsheet(std::string_view text) : rest_(text), separator_(detect_separator(text)) {}

std::optional<Spreadsheet::Row> Spreadsheet::next_row() {
  while (!rest_.empty()) {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
    ++line_;
    if (holds_data(line)) {
      return Row{line_, split(line, separator_)};
    }
  }
  return std::nullopt;
}

std::optional<double> Spreadsheet::number(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  std::string_view digits = cell;
  const bool percent = digits.ends_with('%');
  digits = trimmed(digits.substr(0, digits.size() - (percent ? 1 : 0)));
  digits.remove_prefix(digits.starts_with('+') ? 1 : 0);

  double value = 0;
  const auto parsed = std::from_chars(digits.begin(), digits.end(), value);
  if (parsed.ec != std::errc{} || parsed.ptr != digits.end() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return percent ? value / 100 : value;
}

bool Spreadsheet::may_group_thousands(const std::string& cell) const {
  const std::size_t mark = cell.find(separator_ == ';' ? '.' : ',');
  return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell.front() != '0' &&
         cell.find_first_not_of("0123456789.,") == std::string::npos;
}

std::optional<double> parse_number(std::string_view text) {
  return text.find(',') == std::string_view::npos ? Spreadsheet::number(std::string(trimmed(text)))
                                                  : std::nullopt;
}

}  // namespace crosspoint
