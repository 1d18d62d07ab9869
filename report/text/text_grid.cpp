#include "report/text/text_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace crosspoint {
namespace {

constexpr std::size_t gap = 2;

void write_block(std::ostream& out, const std::vector<TextColumn>& columns) {
  std::vector<std::string> lines(columns.front().cells.size() + 1);
  for (const TextColumn& column : columns) {
    const std::size_t width = column.width() + gap;
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const std::string& text = line == 0 ? column.header : column.cells[line - 1];
      lines[line] += text + std::string(width - display_width(text), ' ');
    }
  }
  for (const std::string& line : lines) {
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}

}  // namespace

std::size_t display_width(std::string_view text) {
  // fmt knows which characters are wide, but tells only by how much it pads.
  const std::size_t field = 2 * text.size() + 1;
  return field - (fmt::formatted_size("{:<{}}", text, field) - text.size());
}

std::size_t TextColumn::width() const {
  std::size_t widest = display_width(header);
  for (const std::string& cell : cells) {
    widest = std::max(widest, display_width(cell));
  }
  return widest;
}

void align_right(std::vector<std::string>& cells) {
  const std::size_t width = TextColumn{"", cells}.width();
  for (std::string& cell : cells) {
    cell.insert(0, width - display_width(cell), ' ');
  }
}

std::size_t grid_width(const std::vector<TextColumn>& columns) {
  std::size_t total = 0;
  for (const TextColumn& column : columns) {
    total += (total == 0 ? 0 : gap) + column.width();
  }
  return total;
}

void write_grid(std::ostream& out, const std::vector<TextColumn>& labels,
                const std::vector<TextColumn>& columns) {
  std::vector<TextColumn> block = labels;
  for (const TextColumn& column : columns) {
    if (block.size() > labels.size() && grid_width(block) + gap + column.width() > line_width) {
      write_block(out, block);
      out << '\n';
      block = labels;
    }
    block.push_back(column);
  }
  write_block(out, block);
}

std::vector<std::string> wrapped(const std::string& text, std::size_t width) {
  std::istringstream words(text);
  std::vector<std::string> lines(1);
  for (std::string word; words >> word;) {
    if (!lines.back().empty() && display_width(lines.back()) + 1 + display_width(word) > width) {
      lines.emplace_back();
    }
    lines.back() += (lines.back().empty() ? "" : " ") + word;
  }
  return lines;
}

void write_wrapped(std::ostream& out, const std::string& text, std::size_t indent) {
  for (const std::string& line : wrapped(text, line_width - indent)) {
    out << std::string(indent, ' ') << line << '\n';
  }
}

}  // namespace crosspoint
