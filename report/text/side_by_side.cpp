#include "report/text/side_by_side.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "campaign/results/saturation.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

bool throughput_repeats_load(const Results& results, const Curves& curves) {
  bool is_ever_steady = false;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const auto throughput = leading_reading(results.points[index], "throughput");
    if (throughput && throughput->value && !throughput->saturated()) {
      is_ever_steady = true;
      const double load = curves.x[index];
      if (!leading_reading(results.points[index], "delay") ||
          std::abs(*throughput->value - load) > 0.005 * load + 2 * throughput->half_width) {
        return false;
      }
    }
  }
  return is_ever_steady && curves.is_along_load();
}

/// Pads on the left, so that the whole parts of the numbers end in one place.
TextColumn aligned(TextColumn column) {
  const auto whole_part = [](const std::string& cell) {
    return std::min(cell.find_first_not_of("0123456789"), cell.size());
  };
  const std::size_t widest = std::ranges::max(mapped(column.cells, whole_part));
  for (std::string& cell : column.cells) {
    cell.insert(0, whole_part(cell) > 0 ? widest - whole_part(cell) : 0, ' ');
  }
  return column;
}

/// A table whose rows and columns come into being as their first cells do.
class Crosstab {
 public:
  void put(const std::string& row, const std::string& column, std::string text) {
    const std::size_t down = row_numbers_.try_emplace(row, rows.cells.size()).first->second;
    const std::size_t across = column_numbers_.try_emplace(column, columns.size()).first->second;
    if (down == rows.cells.size()) {
      rows.cells.push_back(row);
      std::ranges::for_each(columns, [](TextColumn& each) { each.cells.emplace_back(); });
    }
    if (across == columns.size()) {
      columns.push_back({column, std::vector<std::string>(rows.cells.size())});
    }
    columns[across].cells[down] = std::move(text);
  }

  std::size_t width() const { return rows.width() + 2 + grid_width(columns); }

  TextColumn rows;
  std::vector<TextColumn> columns;

 private:
  std::map<std::string, std::size_t> row_numbers_;
  std::map<std::string, std::size_t> column_numbers_;
};

class SideBySide {
 public:
  SideBySide(std::ostream& out, const Results& results, const Curves& curves, bool has_throughput)
      : out_(out), results_(results), curves_(curves), has_throughput_(has_throughput) {}

  void write(const std::vector<std::string>& measures) const {
    const auto has_two_parts = [](const auto& parts) { return parts.size() > 1; };
    if (curves_.has_places() || std::ranges::all_of(curves_.name_parts, has_two_parts)) {
      std::ranges::for_each(measures,
                            [this](const std::string& measure) { write_crossed(measure); });
    } else if (!measures.empty()) {
      write_listed(measures);
    }
  }

 private:
  /// A point's row and column. Without an axis, the first part of its name gives the row.
  std::pair<std::string, std::string> headings_of(std::size_t point) const {
    if (curves_.has_places()) {
      return {fmt::to_string(curves_.x[point]), curves_.names[curves_.curve_of[point]]};
    }
    return curves_.halves_of_name(point);
  }

  /// The rows and columns change places if that makes a table that is too wide narrower.
  void write_crossed(const std::string& measure) const {
    std::vector<std::size_t> points(curves_.x.size());
    std::iota(points.begin(), points.end(), 0);
    std::ranges::stable_sort(points, {}, [this](std::size_t point) { return curves_.x[point]; });
    Crosstab upright;
    Crosstab turned;
    for (const std::size_t point : points) {
      const auto [row, column] = headings_of(point);
      const std::string text = cell(point, measure);
      upright.put(row, column, text);
      turned.put(column, curves_.has_places() ? curves_.place(row) : row, text);
    }
    const bool turns = upright.width() > line_width && turned.width() < upright.width() &&
                       turned.rows.width() < line_width / 2;
    upright.rows.header = curves_.axis_name;
    Crosstab& table = turns ? turned : upright;
    write_wrapped(out_, measure_in_words(measure) + unit_text(measure) + explanation());
    number_long_headers(table);
    write_grid(out_, {table.rows}, mapped(table.columns, aligned));
    out_ << '\n';
  }

  /// Names that keep the columns from standing side by side are listed above the table.
  void number_long_headers(Crosstab& table) const {
    constexpr std::size_t longest = 30;
    const bool is_too_wide = table.width() > line_width;
    for (std::size_t number = 1; TextColumn & column : table.columns) {
      if (is_too_wide && display_width(column.header) > longest) {
        write_wrapped(out_, fmt::format("({}) {}", number, column.header));
        column.header = fmt::format("({})", number++);
      }
    }
  }

  void write_listed(const std::vector<std::string>& measures) const {
    const bool has_axis = !curves_.axis.empty();
    const std::vector<std::size_t> points =
        has_axis ? curves_.points.front()
                 : mapped(curves_.points, [](const auto& curve) { return curve.front(); });
    const TextColumn names{curves_.axis_name, mapped(points, [&](std::size_t point) {
                             return has_axis ? fmt::to_string(curves_.x[point])
                                             : shortened(curves_.point_name(point), point);
                           })};
    // The units stand above the table, since they would make its columns wide.
    std::vector<std::string> units;
    for (const auto& alike :
         grouped(measures, [this](const std::string& measure) { return unit_text(measure); })) {
      units.push_back(enumeration(mapped(alike, measure_in_words)) + unit_text(alike.front()));
    }
    write_wrapped(out_, fmt::to_string(fmt::join(units, "; ")));
    write_grid(out_, {names}, mapped(measures, [&](const std::string& measure) {
                 return aligned({measure_in_words(measure), mapped(points, [&](std::size_t point) {
                                   return cell(point, measure);
                                 })});
               }));
    out_ << '\n';
  }

  /// A name that would crowd out the numbers is listed above the table.
  std::string shortened(const std::string& name, std::size_t point) const {
    if (display_width(name) <= line_width / 2) {
      return name;
    }
    write_wrapped(out_, fmt::format("point {}: {}", point, name));
    return fmt::format("point {}", point);
  }

  std::string unit_text(const std::string& measure) const {
    const std::string unit = unit_of(measure, results_);
    return unit == "ratio" ? "" : " (" + unit + ")";
  }

  std::string explanation() const {
    return !has_throughput_ && std::ranges::any_of(results_.points, is_saturated)
               ? "; the throughput equals the load until the queues grow without end"
               : "";
  }

  std::string cell(std::size_t index, const std::string& measure) const {
    const PointResult& point = results_.points[index];
    const std::string source = leading_source(point, measure);
    const auto reading = leading_reading(point, measure);
    if (!reading) {
      return point.rows.empty() ? to_string(point.state) : "";
    }
    const auto throughput = leading_reading(point, "throughput");
    if (!reading->value && reading->saturated() && !has_throughput_ && throughput &&
        throughput->value) {
      return fmt::format("saturated, carries {:.3g}", *throughput->value);
    }
    std::string text = short_text(*reading, source);
    if (const Unserved unserved = unserved_at(point, source);
        is_of_completed_requests(measure) && unserved.any()) {
      text += " (" + unserved.label() + ")";
    }
    const bool is_shaky =
        reading->in_doubt || reading->status == to_string(Outcome::Status::imprecise);
    if (reading->value && (is_shaky || reading->saturated())) {
      text += is_shaky ? " imprecise" : " saturated";
    }
    return text;
  }

  std::ostream& out_;
  const Results& results_;
  const Curves& curves_;
  bool has_throughput_;
};

}  // namespace

void write_side_by_side(std::ostream& out, const Results& results, const Curves& curves,
                        std::vector<std::string> measures) {
  const bool drops_throughput = curves.has_places() && std::ranges::count(measures, "delay") > 0 &&
                                throughput_repeats_load(results, curves);
  if (drops_throughput) {
    std::erase(measures, "throughput");
  }
  SideBySide(out, results, curves, !drops_throughput).write(measures);
}

}  // namespace crosspoint
