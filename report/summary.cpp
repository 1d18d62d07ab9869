#include "crosspoint/report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "crosspoint/report/text_grid.hpp"
#include "crosspoint/scenario/measures.hpp"

namespace crosspoint {
namespace {

/// One line of a table.
struct Line {
  std::size_t index;
  const PointResult* point;
  std::string measure;
  int decimals = 0;

  const Row* from(std::string_view source) const { return point->find(measure, source); }
};

using Lines = std::vector<Line>;

std::vector<std::string> cells(const Lines& lines, const auto& text_of) {
  std::vector<std::string> result;
  std::ranges::transform(lines, std::back_inserter(result), text_of);
  return result;
}

/// Enough decimals for the first digit of a half-width, and for three of a value; four where no
/// interval says how many count.
int decimals_for(const Line& line) {
  const auto to_reach = [](const std::optional<double>& number, int digits) {
    return number > 0 ? digits - 1 - static_cast<int>(std::floor(std::log10(*number))) : 0;
  };
  const int digits = line.point->engine.empty() ? 4 : 3;
  int decimals = 2;
  for (const Row& row : line.point->rows) {
    if (row.measure == line.measure) {
      decimals = std::max({decimals, to_reach(row.value, digits), to_reach(row.half_width, 1)});
    }
  }
  return std::min(decimals, 6);
}

std::string fixed(const std::optional<double>& number, int decimals) {
  return number ? fmt::format("{:.{}f}", *number, decimals) : "";
}

std::string percent(const std::optional<double>& error) {
  if (!error) {
    return "";
  }
  // Adding 0 turns the -0 that a tiny negative error rounds to into +0.
  return fmt::format("{:+.1f}%", std::round(*error * 1000) / 10 + 0.0);
}

/// What one source says on each line, in pieces that line up.
class SourceColumn {
 public:
  SourceColumn(const Lines& lines, std::string source)
      : lines_(&lines), column_{std::move(source), std::vector<std::string>(lines.size())} {}

  SourceColumn& add(const auto& text_of, bool right_aligned = true) {
    auto piece = cells(*lines_, [&](const Line& line) -> std::string {
      const Row* row = line.from(column_.header);
      return row != nullptr ? text_of(*row, line.decimals) : "";
    });
    if (right_aligned) {
      align_right(piece);
    }
    for (std::size_t i = 0; i < piece.size(); ++i) {
      column_.cells[i] += (started_ && !piece[i].empty() ? " " : "") + piece[i];
    }
    started_ = true;
    return *this;
  }

  TextColumn finish() const { return column_; }

 private:
  const Lines* lines_;
  TextColumn column_;
  bool started_ = false;
};

std::string value_text(const Row& row, int decimals) {
  return row.value ? fixed(row.value, decimals) : "-";
}

TextColumn simulation_column(const Lines& lines) {
  const auto interval = [](const Row& row, int decimals) {
    return row.half_width ? "± " + fixed(row.half_width, decimals) : "";
  };
  return SourceColumn(lines, std::string(simulation_source))
      .add(value_text)
      .add(interval, false)
      .finish();
}

TextColumn model_column(const Lines& lines, const std::string& model) {
  TextColumn column =
      SourceColumn(lines, model)
          .add([](const Row& row, int decimals) { return fixed(row.value, decimals); })
          .add([](const Row& row, int) { return percent(row.error); })
          .add([](const Row& row, int) { return row.verdict; }, false)
          .finish();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (const Row* row = lines[i].from(model); row != nullptr && !row->value) {
      column.cells[i] = row->status + (row->verdict.empty() ? "" : ", " + row->verdict);
    }
  }
  return column;
}

std::vector<std::string> sources_at(const PointResult& point) {
  std::vector<std::string> sources;
  for (const Row& row : point.rows) {
    if (std::ranges::count(sources, row.source) == 0) {
      sources.push_back(row.source);
    }
  }
  return sources;
}

std::vector<TextColumn> source_columns(const Lines& lines, bool with_status) {
  std::vector<TextColumn> columns;
  for (const std::string& source : sources_at(*lines.front().point)) {
    if (source != simulation_source) {
      columns.push_back(model_column(lines, source));
      continue;
    }
    columns.push_back(simulation_column(lines));
    if (with_status) {
      columns.push_back({"status", cells(lines, [](const Line& line) {
                           return line.point->rows.front().status;
                         })});
    }
  }
  return columns;
}

/// The last part of a swept key, unless another ends alike.
std::string short_key(const std::string& key, const std::vector<std::string>& keys) {
  const std::string ending = key.substr(key.rfind('.'));
  const auto alike = [&](const std::string& other) { return other.ends_with(ending); };
  return std::ranges::count_if(keys, alike) > 1 ? key : ending.substr(1);
}

std::vector<TextColumn> coordinate_columns(const Results& results, const Lines& lines) {
  std::vector<TextColumn> columns;
  if (!results.points.front().coordinates.case_name.empty()) {
    columns.push_back(
        {"case", cells(lines, [](const Line& line) { return line.point->coordinates.case_name; })});
  }
  for (std::size_t key = 0; key < results.swept_keys.size(); ++key) {
    columns.push_back({short_key(results.swept_keys[key], results.swept_keys),
                       cells(lines, [key](const Line& line) {
                         return to_label(line.point->coordinates.swept[key]);
                       })});
  }
  return columns;
}

Lines lines_of(const Results& results, const std::string& measure) {
  Lines lines;
  int decimals = 0;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    if (std::ranges::count(point.rows, measure, &Row::measure) > 0) {
      decimals = std::max(decimals, decimals_for(lines.emplace_back(Line{index, &point, measure})));
    }
  }
  for (Line& line : lines) {
    line.decimals = decimals;
  }
  return lines;
}

/// Points with the same sources share a table, so that no column is mostly empty.
std::vector<Lines> grouped_by_sources(const Lines& lines) {
  std::vector<Lines> groups;
  std::map<std::vector<std::string>, std::size_t> group_of;
  for (const Line& line : lines) {
    const std::size_t group =
        group_of.try_emplace(sources_at(*line.point), groups.size()).first->second;
    groups.resize(group_of.size());
    groups[group].push_back(line);
  }
  return groups;
}

void write_points(std::ostream& out, const Results& results,
                  const std::vector<std::string>& measures) {
  // Coordinates that would crowd out the numbers are listed once, and the tables refer to them.
  const bool numbered =
      grid_width(coordinate_columns(results, lines_of(results, measures.front()))) > line_width / 2;
  for (std::size_t index = 0; numbered && index < results.points.size(); ++index) {
    write_wrapped(out,
                  describe_point(index, results.points[index].coordinates, results.swept_keys));
  }
  out << (numbered ? "\n" : "");
  const auto number = [](const Line& line) { return std::to_string(line.index); };
  for (const std::string& measure : measures) {
    const QuantityInfo* quantity = quantity_named(measure);
    out << measure << (quantity != nullptr ? " (" + quantity->unit + ")" : "") << "\n\n";
    for (const Lines& lines : grouped_by_sources(lines_of(results, measure))) {
      write_grid(out,
                 numbered ? std::vector<TextColumn>{{"point", cells(lines, number)}}
                          : coordinate_columns(results, lines),
                 source_columns(lines, true));
      out << '\n';
    }
  }
}

void write_single_point(std::ostream& out, const Results& results,
                        const std::vector<std::string>& measures) {
  Lines lines;
  for (const std::string& measure : measures) {
    std::ranges::move(lines_of(results, measure), std::back_inserter(lines));
  }
  write_grid(out, {{"measure", cells(lines, [](const Line& line) { return line.measure; })}},
             source_columns(lines, false));
  out << '\n';
  if (const PointResult& point = results.points.front(); !point.engine.empty()) {
    out << fmt::format("Status: {}. Measured for {} cycles after a warm-up of {}.\n",
                       point.rows.front().status, point.length, point.warmup);
  }
}

/// What the simulated points say of one of their settings: "16", or "16 or 32".
std::string across_points(const Results& results, const auto& text_of) {
  std::set<std::string> texts;
  for (const PointResult& point : results.points) {
    texts.insert(text_of(point));
  }
  return fmt::to_string(fmt::join(texts, " or "));
}

void write_legend(std::ostream& out, const Results& results) {
  const auto as_percent = [&](double PointResult::*share) {
    return across_points(results, [&](const PointResult& point) {
      return fmt::format("{:g}%", point.*share * 100);
    });
  };
  std::string text = fmt::format(
      "Intervals are {} over {} replications; engine: {}.", as_percent(&PointResult::confidence),
      across_points(results,
                    [](const PointResult& point) { return std::to_string(point.replications); }),
      across_points(results, [](const PointResult& point) { return point.engine; }));
  if (distinct(results, &Row::source).size() > 1) {
    text += fmt::format(
        " Each model shows its prediction, its error, and whether the error's whole "
        "interval lies within or outside ±{}.",
        as_percent(&PointResult::tolerance));
  }
  if (std::ranges::count(distinct(results, &Row::status), "saturated") > 0) {
    text += " At a saturated point the queues grow without end, so it has no delay.";
  }
  write_wrapped(out, text);
}

}  // namespace

void write_summary(std::ostream& out, const Results& results,
                   const std::vector<std::string>& measures) {
  if (!results.title.empty()) {
    write_wrapped(out, results.title);
    out << '\n';
  }
  if (measures.empty()) {
    return;
  }
  if (results.points.size() == 1) {
    write_single_point(out, results, measures);
  } else {
    write_points(out, results, measures);
  }
  if (!results.points.front().engine.empty()) {
    write_legend(out, results);
  }
}

}  // namespace crosspoint
