#include "report/text/source_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "campaign/results/reading.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {
namespace {

const Row* row_from(const Line& line, const std::string& source) {
  const auto found = std::ranges::find(line.rows, source, &Row::source);
  return found == line.rows.end() ? nullptr : *found;
}

/// Enough decimals to show four digits of each value, or three if the half-width already shows in
/// those.
int decimals_for(const Line& line) {
  const auto to_reach = [](double number, int digits) {
    return number > 0 ? digits - 1 - static_cast<int>(std::floor(std::log10(number))) : 0;
  };
  const Row& first = *line.rows.front();
  const bool simulated = first.source == simulation_source;
  int decimals = simulated ? 2 : 0;
  for (const Row* row : line.rows) {
    const double value = row->value.value_or(0);
    const bool coarse = first.half_width && to_reach(*first.half_width, 1) < to_reach(value, 4);
    const bool whole = value == std::floor(value) && row->half_width.value_or(0) == 0;
    decimals =
        std::max(decimals, whole || needs_exponent(value) ? 0 : to_reach(value, coarse ? 3 : 4));
  }
  return std::min(decimals, 15);
}

std::string number_text(const std::optional<double>& number, int decimals) {
  if (!number) {
    return "";
  }
  return needs_exponent(*number) ? fmt::format("{:.2e}", *number)
                                 : fmt::format("{:.{}f}", *number, decimals);
}

/// Appends a piece to what a source says on each line, so that the pieces line up.
void add_piece(TextColumn& column, const Lines& lines, const auto& text_of,
               bool right_aligned = true) {
  auto piece = mapped(lines, [&](const Line& line) -> std::string {
    const Row* row = row_from(line, column.header);
    return row != nullptr ? text_of(*row, line.decimals) : "";
  });
  if (right_aligned) {
    align_right(piece);
  }
  const bool is_first = column.cells.empty();
  column.cells.resize(lines.size());
  for (std::size_t i = 0; i < piece.size(); ++i) {
    column.cells[i] += (is_first || piece[i].empty() ? "" : " ") + piece[i];
  }
}

std::string value_text(const Row& row, int decimals) {
  return row.value ? number_text(row.value, decimals) : "-";
}

TextColumn simulation_column(const Lines& lines) {
  const auto interval = [](const Row& row, int decimals) {
    // Only an interval of no width at all may read as 0.
    const double least = row.half_width > 0 ? std::pow(10, -decimals) : 0;
    if (!row.half_width) {
      return std::string();
    }
    return needs_exponent(row.value.value_or(0)) && least > 0
               ? fmt::format("± {:.1e}", *row.half_width)
               : fmt::format("± {:.{}f}", std::max(*row.half_width, least), decimals);
  };
  TextColumn column{std::string(simulation_source)};
  add_piece(column, lines, value_text);
  add_piece(column, lines, interval, false);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Row* row = row_from(lines[i], column.header);
    const bool trusted = row != nullptr && !cast_doubt(lines[i].point->warnings);
    if (auto bound = trusted ? as_upper_bound(row->value, row->half_width) : std::nullopt) {
      column.cells[i] = std::move(*bound);
    }
  }
  return column;
}

/// A delay says nothing of the requests that were not completed, so they stand beside it.
std::string unserved_text(const Line& line) {
  return is_of_completed_requests(line.measure)
             ? unserved_at(*line.point, line.rows.front()->source).label()
             : "";
}

TextColumn model_column(const Lines& lines, const std::string& model) {
  TextColumn column{model};
  add_piece(column, lines,
            [](const Row& row, int decimals) { return number_text(row.value, decimals); });
  add_piece(column, lines,
            [](const Row& row, int) { return row.error ? signed_percent(*row.error) : ""; });
  add_piece(
      column, lines, [](const Row& row, int) { return row.verdict; }, false);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (const Row* row = row_from(lines[i], model); row != nullptr && !row->value) {
      column.cells[i] = row->status + (row->verdict.empty() ? "" : ", " + row->verdict);
    }
  }
  return column;
}

}  // namespace

std::map<std::string, Lines> lines_by_measure(const Results& results) {
  std::map<std::string, Lines> all;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    for (const Row& row : results.points[index].rows) {
      Lines& lines = all[row.measure];
      if (lines.empty() || lines.back().index != index) {
        lines.push_back({index, &results.points[index], row.measure});
      }
      lines.back().rows.push_back(&row);
    }
  }
  for (auto& [measure, lines] : all) {
    const int decimals = decimals_for(std::ranges::max(lines, {}, decimals_for));
    for (Line& line : lines) {
      line.decimals = decimals;
    }
  }
  return all;
}

std::vector<std::string> sources_on(const Lines& lines) {
  std::vector<std::string> sources;
  for (const Line& line : lines) {
    for (const Row* row : line.rows) {
      add_unique(sources, row->source);
    }
  }
  return sources;
}

std::vector<TextColumn> source_columns(const Lines& lines, bool with_status) {
  std::vector<TextColumn> columns;
  for (const std::string& source : sources_on(lines)) {
    columns.push_back(source == simulation_source ? simulation_column(lines)
                                                  : model_column(lines, source));
    if (source == simulation_source && with_status) {
      columns.push_back(
          {"status", mapped(lines, [](const Line& line) { return line.rows.front()->status; })});
    }
    if (with_status && source == sources_on(lines).front()) {
      if (TextColumn unserved{"unserved", mapped(lines, unserved_text)};
          !std::ranges::all_of(unserved.cells, &std::string::empty)) {
        columns.push_back(std::move(unserved));
      }
    }
  }
  return columns;
}

}  // namespace crosspoint
