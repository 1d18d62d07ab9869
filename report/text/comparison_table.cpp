#include "report/text/comparison_table.hpp"

#include <fmt/format.h>

#include "report/prose/ranking.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"

namespace crosspoint {
namespace {

Cell part(const std::optional<Difference>& difference, double Difference::*member) {
  return difference ? Cell((*difference).*member) : Cell();
}

bool has_places(const Curves& curves) {
  return !curves.axis.empty() && curves.names.size() > 1;
}

std::string verdict(const Results& results, const Curves& curves, const Contrast& contrast) {
  if (!contrast.better) {
    return contrast.remark.empty() ? "cannot be told apart" : contrast.remark;
  }
  return design_name(results, curves, *contrast.better) +
         (contrast.remark.empty() ? "" : "; " + contrast.remark);
}

void write_differences(std::ostream& out, const Results& results, const Comparer& comparer,
                       const std::string& measure) {
  const Curves& curves = comparer.curves();
  std::vector<TextColumn> labels{{axis_name(results, curves)}, {"first"}, {"second"}};
  std::vector<TextColumn> columns{{"first less second"}, {"relative"}, {"better"}};
  for (const Contrast& each : comparer.contrasts(measure)) {
    labels[0].cells.push_back(fmt::to_string(curves.x[each.first]));
    labels[1].cells.push_back(design_name(results, curves, each.first));
    labels[2].cells.push_back(design_name(results, curves, each.second));
    columns[0].cells.push_back(each.difference ? to_string(Reading{"", each.difference->value,
                                                                   each.difference->half_width})
                                               : "");
    columns[1].cells.push_back(each.relative
                                   ? fmt::format("{}{}", each.relative->value < 0 ? '-' : '+',
                                                 as_percentage(*each.relative))
                                   : "");
    columns[2].cells.push_back(verdict(results, curves, each));
  }
  if (!has_places(curves)) {
    labels.erase(labels.begin());
  }
  if (!labels.back().cells.empty()) {
    out << measure << "\n\n";
    write_grid(out, labels, columns);
    out << '\n';
  }
}

}  // namespace

Table comparison_table(const Results& results, const std::vector<std::string>& measures) {
  const Comparer comparer(results);
  const Curves& curves = comparer.curves();
  const auto name = [&](std::size_t point) { return Cell(design_name(results, curves, point)); };
  std::vector<std::vector<Cell>> rows;
  for (const std::string& measure : measures) {
    for (const Contrast& each : comparer.contrasts(measure)) {
      rows.push_back({"difference",
                      measure,
                      has_places(curves) ? Cell(curves.axis) : Cell(),
                      has_places(curves) ? Cell(curves.x[each.first]) : Cell(),
                      {},
                      {},
                      name(each.first),
                      name(each.second),
                      part(each.difference, &Difference::value),
                      part(each.difference, &Difference::half_width),
                      part(each.relative, &Difference::value),
                      part(each.relative, &Difference::half_width),
                      each.better ? name(*each.better) : Cell(),
                      each.remark});
    }
    for (const Crossing& each : comparer.crossings(measure)) {
      rows.push_back({"crossing",
                      measure,
                      curves.axis,
                      cell_of(each.estimate),
                      each.low,
                      each.high,
                      curves.names[each.better_below],
                      curves.names[each.better_above],
                      {},
                      {},
                      {},
                      {},
                      {},
                      "the first is better below, and the second above"});
    }
  }
  return table_of(
      {"finding", "measure", "axis", "at", "low", "high", "first", "second", "difference",
       "half_width", "relative", "relative_half_width", "better", "remark"},
      std::move(rows));
}

void write_comparison(std::ostream& out, const Results& results,
                      const std::vector<std::string>& measures) {
  const Comparer comparer(results);
  for (const std::string& measure : measures) {
    write_differences(out, results, comparer, measure);
  }
  write_ranking(out, results);
  write_wrapped(
      out,
      "Each interval is that of the differences between replications that saw the same traffic.");
}

}  // namespace crosspoint
