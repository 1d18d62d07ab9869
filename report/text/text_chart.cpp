#include "report/text/text_chart.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "campaign/results/saturation.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t chart_rows = 9;
constexpr std::size_t chart_columns = 57;
constexpr std::size_t most_curves = 6;
constexpr std::string_view overlap = "*";
constexpr std::string_view asymptote = "┆";

/// Maps values to the cells of one axis, by their logarithm if a few would squeeze all the others.
class Scale {
 public:
  Scale(const std::set<double>& values, std::size_t cells)
      : low_(*values.begin()),
        high_(*values.rbegin()),
        last_(static_cast<double>(cells - 1)),
        is_logarithmic_(low_ > 0 &&
                        high_ >
                            7.9 * *std::next(values.begin(),
                                             static_cast<std::ptrdiff_t>(values.size() - 1) / 2)) {}

  double place_of(double value) const {
    return last_ * (is_logarithmic_ ? std::log(value / low_) / std::log(high_ / low_)
                                    : (value - low_) / (high_ - low_));
  }
  std::size_t cell_of(double value) const {
    return static_cast<std::size_t>(std::lround(place_of(value)));
  }
  double value_at(std::size_t cell) const {
    const double share = static_cast<double>(cell) / last_;
    return is_logarithmic_ ? low_ * std::pow(high_ / low_, share) : std::lerp(low_, high_, share);
  }
  bool is_logarithmic() const { return is_logarithmic_; }

 private:
  double low_;
  double high_;
  double last_;
  bool is_logarithmic_;
};

/// The curves' initials if those differ, and else A, B, C.
std::vector<std::string> letters_of(const std::vector<std::string>& names) {
  std::vector<std::string> letters;
  for (const std::string& name : names) {
    if (const auto first = static_cast<unsigned char>(name.empty() ? 'o' : name.front());
        std::isalpha(first) != 0) {
      add_unique(letters,
                 std::string(1, name.empty() ? 'o' : static_cast<char>(std::toupper(first))));
    }
  }
  char next = 'A';
  return letters.size() == names.size()
             ? letters
             : mapped(names, [&](const auto&) { return std::string(1, next++); });
}

/// A place without a value breaks the line.
using Series = std::map<double, std::optional<double>>;

class Canvas {
 public:
  Canvas(const std::set<double>& places, const std::set<double>& values)
      : places_(places), x_(places, chart_columns), y_(values, chart_rows) {}

  void join(const Series& series) {
    for (auto from = series.begin(); from != series.end() && std::next(from) != series.end();
         ++from) {
      const auto to = std::next(from);
      const std::size_t first = x_.cell_of(from->first);
      const std::size_t last = x_.cell_of(to->first);
      for (std::size_t column = first + 1; column < last && from->second && to->second; ++column) {
        const double share =
            static_cast<double>(column - first) / static_cast<double>(last - first);
        cells_[static_cast<std::size_t>(std::lround(
            std::lerp(y_.place_of(*from->second), y_.place_of(*to->second), share)))][column] = "·";
      }
    }
  }

  /// An upright line, under its curve's letter in the row above the chart.
  void saturate(double load, const std::string& letter) {
    for (std::size_t row = 0; row < chart_rows; ++row) {
      cells_[row][x_.cell_of(load)] = asymptote;
    }
    put(chart_rows, x_.cell_of(load), letter);
  }

  void mark(const Series& series, const std::string& letter) {
    for (const auto& [x, y] : series) {
      if (y) {
        put(y_.cell_of(*y), x_.cell_of(x), letter);
      }
    }
  }

  bool shows(std::string_view sign) const {
    return std::ranges::any_of(
        cells_, [sign](const auto& row) { return std::ranges::count(row, sign) > 0; });
  }

  /// The lines of `legend` stand to the right, from the top row on.
  void write(std::ostream& out, const std::string& title, const std::string& axis_name,
             std::vector<std::string> legend) const {
    legend.resize(chart_rows);
    const auto write_line = [&](const std::string& line) {
      out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
    };
    const std::string head = title + (y_.is_logarithmic() ? ", on a log scale" : "");
    std::string top = std::string(margin + 2, ' ') + text_of(chart_rows);
    if (top.find_first_not_of(' ') <= head.size()) {
      write_wrapped(out, head);
    } else if (head.size() <= top.size() && display_width(head) == head.size()) {
      top.replace(0, head.size(), head);
    }
    write_line(top);
    for (std::size_t row = chart_rows; row-- > 0;) {
      const bool has_tick = row % 4 == 0;
      write_line(fmt::format("{:>{}} {}{}  {}", has_tick ? tick_text(y_.value_at(row)) : "", margin,
                             has_tick ? "┤" : "│", text_of(row), legend[chart_rows - 1 - row]));
    }
    write_line(fmt::format("{:{}}{}  {}", "", margin, labels(), axis_name));
  }

 private:
  static constexpr std::size_t margin = 8;

  static std::string tick_text(double value) {
    if (needs_exponent(value) || value >= 1e8) {
      return fmt::format("{:.1e}", value);
    }
    return value < 100 ? fmt::format("{:.3g}", value) : fmt::format("{:.0f}", value);
  }

  void put(std::size_t row, std::size_t column, const std::string& letter) {
    std::string& cell = cells_[row][column];
    const bool is_free = cell == " " || cell == "·" || cell == asymptote || cell == letter;
    cell = is_free ? letter : overlap;
  }

  std::string text_of(std::size_t row) const { return fmt::to_string(fmt::join(cells_[row], "")); }

  /// The places on the axis, as far as they have room.
  std::string labels() const {
    std::string line;
    for (const double x : places_) {
      const std::string label = fmt::to_string(x);
      const std::size_t start = 2 + x_.cell_of(x) - std::min<std::size_t>(2, label.size() / 2);
      const auto next = places_.upper_bound(x);
      const bool is_hidden = next != places_.end() && x_.cell_of(*next) == x_.cell_of(x);
      if (!is_hidden && (line.empty() || start > line.size() + 1)) {
        line += std::string(start - line.size(), ' ') + label;
      }
    }
    return line;
  }

  std::set<double> places_;
  Scale x_;
  Scale y_;
  /// From the bottom up, and then the row of the letters above the chart.
  std::vector<std::vector<std::string>> cells_{chart_rows + 1,
                                               std::vector<std::string>(chart_columns, " ")};
};

/// A long name keeps both its ends, since either may be what tells it from the others.
std::string legend_line(std::string_view sign, const std::string& name) {
  constexpr std::size_t half = 14;
  if (display_width(name) <= 2 * half + 1) {
    return fmt::format("{} {}", sign, name);
  }
  std::string_view end = name;
  while (display_width(end) > half || (static_cast<unsigned char>(end.front()) & 0xC0U) == 0x80U) {
    end.remove_prefix(1);
  }
  return fmt::format("{} {:.{}}…{}", sign, name, half, end);
}

/// Draws the lines at which curves saturate, and says what they stand for. Estimates are used only
/// if all curves have one, since one beside a mere upper limit would seem to be the worse.
std::string_view add_saturation(Canvas& canvas, const Results& results, const Curves& curves,
                                const std::vector<std::string>& letters) {
  std::map<std::size_t, Saturation> all;
  for (std::size_t curve = 0; curve < letters.size(); ++curve) {
    if (const auto found = saturation_of(results, curves, curve)) {
      all[curve] = *found;
    }
  }
  const bool are_estimated =
      std::ranges::all_of(all, [](const auto& each) { return each.second.estimate.has_value(); });
  for (const auto& [curve, found] : all) {
    canvas.saturate(are_estimated ? *found.estimate : found.first_saturated,
                    letters.size() > 1 ? letters[curve] : std::string(asymptote));
  }
  return are_estimated ? "saturation" : "first saturated load";
}

}  // namespace

void write_chart(std::ostream& out, const Results& results, const Curves& curves,
                 const std::string& measure) {
  std::vector<Series> all(curves.names.size());
  std::set<double> values;
  for (std::size_t point = 0; point < results.points.size(); ++point) {
    const auto value = leading_reading(results.points[point], measure).value_or(Reading{}).value;
    all[curves.curve_of[point]][curves.x[point]] = value;
    if (value) {
      values.insert(*value);
    }
  }
  const std::set<double> places(curves.x.begin(), curves.x.end());
  if (places.size() < 3 || values.size() < 2 || all.size() > most_curves) {
    return;
  }
  const std::vector<std::string> letters = letters_of(curves.names);
  Canvas canvas(places, values);
  std::ranges::for_each(all, [&](const Series& series) { canvas.join(series); });
  const std::string_view wall = add_saturation(canvas, results, curves, letters);
  std::vector<std::string> legend;
  for (std::size_t curve = 0; curve < all.size(); ++curve) {
    canvas.mark(all[curve], letters[curve]);
    if (all.size() > 1) {
      legend.push_back(legend_line(letters[curve], curves.names[curve]));
    }
  }
  for (const auto& [sign, meaning] :
       {std::pair(overlap, std::string_view("several")), {asymptote, wall}}) {
    if (canvas.shows(sign)) {
      legend.push_back(legend_line(sign, std::string(meaning)));
    }
  }
  canvas.write(out, measure_in_words(measure), curves.axis_name, std::move(legend));
  out << '\n';
}

}  // namespace crosspoint
