#include "report/text/side_by_side.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "campaign/results/saturation.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

bool throughput_repeats_load(const Results& results, const Curves& curves) {
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const auto throughput = leading_reading(results.points[index], "throughput");
    if (throughput && throughput->value && !throughput->saturated()) {
      const double load = curves.x[index];
      if (!leading_reading(results.points[index], "delay") ||
          std::abs(*throughput->value - load) > 0.005 * load + 2 * throughput->half_width) {
        return false;
      }
    }
  }
  return curves.is_along_load();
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

class SideBySide {
 public:
  SideBySide(std::ostream& out, const Results& results, const Curves& curves, bool has_throughput)
      : out_(out), results_(results), curves_(curves), has_throughput_(has_throughput) {}

  /// A row for each place on the axis, or for each curve if that makes the table narrower.
  void write_curves(const std::string& measure) const {
    std::map<double, std::size_t> places;
    for (const double x : curves_.x) {
      places.emplace(x, 0);
    }
    TextColumn values{curves_.axis_name};
    for (auto& [x, place] : places) {
      place = values.cells.size();
      values.cells.push_back(fmt::to_string(x));
    }
    auto by_curve = mapped(curves_.names, [&](const std::string& name) {
      return TextColumn{name, std::vector<std::string>(places.size())};
    });
    auto by_place = mapped(places, [&](const auto& entry) {
      return TextColumn{curves_.place(entry.first), std::vector<std::string>(curves_.names.size())};
    });
    for (std::size_t point = 0; point < curves_.x.size(); ++point) {
      const std::size_t place = places.at(curves_.x[point]);
      const std::size_t curve = curves_.curve_of[point];
      by_curve[curve].cells[place] = by_place[place].cells[curve] = cell(point, measure);
    }
    const TextColumn names{"", curves_.names};
    const std::size_t width = values.width() + 2 + grid_width(by_curve);
    const bool turns = width > line_width && names.width() < line_width / 2 &&
                       names.width() + grid_width(by_place) < width;
    write_wrapped(out_, heading(measure) + explanation());
    write_grid(out_, {turns ? names : values}, mapped(turns ? by_place : by_curve, aligned));
    out_ << '\n';
  }

  void write_measures(const std::vector<std::string>& measures) const {
    std::vector<std::size_t> points(results_.points.size());
    std::iota(points.begin(), points.end(), 0);
    const bool has_axis = !curves_.axis.empty();
    if (has_axis) {
      points = curves_.points.front();
    }
    const TextColumn names{curves_.axis_name, mapped(points, [&](std::size_t point) {
                             return has_axis ? fmt::to_string(curves_.x[point])
                                             : shortened(curves_.point_name(point), point);
                           })};
    write_grid(out_, {names}, mapped(measures, [&](const std::string& measure) {
                 return aligned({heading(measure), mapped(points, [&](std::size_t point) {
                                   return cell(point, measure);
                                 })});
               }));
    out_ << '\n';
  }

 private:
  /// A name that would crowd out the numbers is listed above the table.
  std::string shortened(const std::string& name, std::size_t point) const {
    if (display_width(name) <= line_width / 2) {
      return name;
    }
    write_wrapped(out_, fmt::format("point {}: {}", point, name));
    return fmt::format("point {}", point);
  }

  std::string heading(const std::string& measure) const {
    const std::string unit = unit_of(measure, results_);
    return measure_in_words(measure) + (unit == "ratio" ? "" : " (" + unit + ")");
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
      return "";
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
  const SideBySide tables(out, results, curves, !drops_throughput);
  if (curves.has_places()) {
    std::ranges::for_each(measures,
                          [&](const std::string& measure) { tables.write_curves(measure); });
  } else if (!measures.empty()) {
    tables.write_measures(measures);
  }
}

}  // namespace crosspoint
