#include "support/spreadsheet.hpp"

#include <algorithm>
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
  if (!line.empty() && line.front() >= '0' && line.front() <= '9') [[likely]] {
    return true;
  }
  line = trimmed(line);
  return line.find_first_not_of(",;|\t\" ") != std::string_view::npos && !is_comment(line);
}

/// Fills `cells` with views of `line`, or of `unquoted` if there are quotes to take out. Returns
/// the number of cells before the empty ones at the end were dropped.
std::size_t split_into(std::vector<std::string_view>& cells, std::string& unquoted,
                       std::string_view line, char separator) {
  char mark = separator;
  if (line.find('"') != std::string_view::npos) {
    mark = '\n';
    unquoted.clear();
    for (bool quoted = false; const char c : line) {
      quoted = quoted != (c == '"');
      unquoted.append(c == '"' ? 0 : 1, c == separator && !quoted ? mark : c);
    }
    line = unquoted;
  }
  cells.clear();
  for (std::size_t start = 0, end = 0; start <= line.size(); start = ++end) {
    while (end < line.size() && line[end] != mark) {
      ++end;
    }
    if (separator != ' ' || end > start) {
      cells.push_back(trimmed({line.data() + start, end - start}));
    }
  }
  const std::size_t written = cells.size();
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
  return written;
}

std::vector<std::string> split(std::string_view line, char separator) {
  std::vector<std::string_view> cells;
  std::string unquoted;
  split_into(cells, unquoted, line, separator);
  return {cells.begin(), cells.end()};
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

bool Spreadsheet::advance() {
  while (!rest_.empty()) {
    text_ = take_line(rest_);
    ++line_;
    if (holds_data(text_)) {
      written_width_ = split_into(cells_, unquoted_, text_, separator_);
      return true;
    }
  }
  return false;
}

std::optional<Spreadsheet::Row> Spreadsheet::next_row() {
  return advance() ? std::optional(Row{line_, {cells_.begin(), cells_.end()}}) : std::nullopt;
}

std::vector<std::string> Spreadsheet::split(std::string_view line) const {
  return crosspoint::split(line, separator_);
}

std::optional<double> Spreadsheet::number(std::string_view cell) {
  if (cell.find(',') != std::string_view::npos) {
    std::string pointed(cell);
    std::ranges::replace(pointed, ',', '.');
    return number(pointed);
  }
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

bool Spreadsheet::may_group_thousands(std::string_view cell) const {
  const std::size_t mark = cell.find(separator_ == ';' ? '.' : ',');
  return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell.front() != '0' &&
         cell.find_first_not_of("0123456789.,") == std::string::npos;
}

std::vector<std::string> spaced_words(std::string line) {
  std::ranges::replace(line, '\t', ' ');
  return split(line, ' ');
}

std::optional<double> parse_number(std::string_view text) {
  return text.find(',') == std::string_view::npos ? Spreadsheet::number(trimmed(text))
                                                  : std::nullopt;
}

}  // namespace crosspoint
