#include <fmt/format.h>

#include <map>

#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/tables.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

TableCell part(const std::optional<Difference>& difference, double Difference::*member) {
  return difference ? TableCell((*difference).*member) : TableCell();
}

/// A row that names its cells, and leaves out the empty ones.
using NamedCells = std::map<std::string, TableCell>;

std::string verdict(const Curves& curves, const Contrast& contrast) {
  if (!contrast.better) {
    const std::string tie = contrast.is_negligible ? "too close to matter" : "cannot be told apart";
    return contrast.remark.empty() ? tie : contrast.remark;
  }
  return curves.design_name(*contrast.better) +
         (contrast.remark.empty() ? "" : "; " + contrast.remark);
}

void write_differences(std::ostream& out, const Comparer& comparer, const std::string& measure) {
  const Curves& curves = comparer.curves();
  std::vector<TextColumn> labels{{curves.axis_name}, {"first"}, {"second"}};
  std::vector<TextColumn> columns{{"first less second"}, {"relative"}, {"better"}};
  for (const Contrast& each : comparer.contrasts(measure)) {
    labels[0].cells.push_back(fmt::to_string(curves.x[each.first]));
    labels[1].cells.push_back(curves.design_name(each.first));
    labels[2].cells.push_back(curves.design_name(each.second));
    columns[0].cells.push_back(each.difference ? to_string(Reading{"", each.difference->value,
                                                                   each.difference->half_width})
                                               : "");
    columns[1].cells.push_back(each.relative
                                   ? fmt::format("{}{}", each.relative->value < 0 ? '-' : '+',
                                                 as_percentage(*each.relative))
                                   : "");
    columns[2].cells.push_back(verdict(curves, each));
  }
  if (!curves.has_places()) {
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
  const Comparer comparer(results, Audience::programs);
  const Curves& curves = comparer.curves();
  std::vector<NamedCells> rows;
  for (const std::string& measure : measures) {
    for (const Contrast& each : comparer.contrasts(measure)) {
      rows.push_back(
          {{"finding", "difference"},
           {"measure", measure},
           {"axis", curves.has_places() ? TableCell(curves.axis) : TableCell()},
           {"at", curves.has_places() ? TableCell(curves.x[each.first]) : TableCell()},
           {"first", curves.design_name(each.first)},
           {"second", curves.design_name(each.second)},
           {"difference", part(each.difference, &Difference::value)},
           {"half_width", part(each.difference, &Difference::half_width)},
           {"relative", part(each.relative, &Difference::value)},
           {"relative_half_width", part(each.relative, &Difference::half_width)},
           {"better", each.better ? TableCell(curves.design_name(*each.better)) : TableCell()},
           {"remark", each.remark}});
    }
    for (const Crossing& each : comparer.crossings(measure)) {
      rows.push_back({{"finding", "crossing"},
                      {"measure", measure},
                      {"axis", curves.axis},
                      {"at", cell_of(each.estimate)},
                      {"low", each.low},
                      {"high", each.high},
                      {"first", curves.names[each.better_below]},
                      {"second", curves.names[each.better_above]},
                      {"remark", "the first is better below, and the second above"}});
    }
  }
  const std::vector<std::string> names{
      "finding", "measure", "axis",       "at",         "low",      "high",
      "first",   "second",  "difference", "half_width", "relative", "relative_half_width",
      "better",  "remark"};
  return table_of(names, mapped(rows, [&](NamedCells& row) {
                    return mapped(names, [&](const std::string& name) { return row[name]; });
                  }));
}

void write_comparison(std::ostream& out, const Results& results,
                      const std::vector<std::string>& measures) {
  const Comparer comparer(results);
  for (const std::string& measure : measures) {
    write_differences(out, comparer, measure);
  }
  write_ranking(out, results);
  write_wrapped(
      out,
      "Each interval is that of the differences between replications that saw the same traffic.");
}

}  // namespace crosspoint
