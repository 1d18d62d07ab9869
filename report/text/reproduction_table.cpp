#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "report/text/tables.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

std::string reason_for(const Reproduction& each) {
  const PublishedFigure& figure = each.figure;
  if (each.failed) {
    return figure.ours.empty() ? "It should reproduce, and does not."
                               : "Our value should be " + figure.ours + ".";
  }
  return each.mark == figure.expected ? figure.reason : "";
}

std::string shown(const std::optional<Reading>& reading) {
  return reading ? to_string(*reading) : "";
}

void write_section(std::ostream& out, std::span<const Reproduction> section) {
  std::vector<TextColumn> columns{{"printed"}, {"model"}, {"simulation"}, {"mark"}};
  TextColumn names{"figure"};
  std::vector<std::string> reasons;
  for (const Reproduction& each : section) {
    const std::string reason = reason_for(each);
    const std::string note =
        reason.empty() ? "" : fmt::format(" [{}]", add_unique(reasons, reason) + 1);
    names.cells.push_back(each.figure.name);
    columns[0].cells.push_back(each.figure.printed);
    columns[1].cells.push_back(shown(each.model));
    columns[2].cells.push_back(shown(each.simulation));
    columns[3].cells.push_back(to_string(each.mark) + note);
  }
  write_wrapped(out, section.front().figure.citation + ", " + section.front().figure.where);
  out << '\n';
  write_grid(out, {names}, columns);
  for (std::size_t number = 0; const std::string& reason : reasons) {
    write_wrapped(out, fmt::format("[{}] {}", ++number, reason), 2);
  }
  out << '\n';
}

}  // namespace

Table reproduction_table(const std::vector<Reproduction>& all) {
  std::vector<std::vector<TableCell>> rows;
  for (const Reproduction& each : all) {
    const PublishedFigure& figure = each.figure;
    const Reading simulated = each.simulation.value_or(Reading{});
    rows.push_back({figure.citation, figure.where, figure.name, figure.printed, figure.recipe.model,
                    cell_of(each.model.value_or(Reading{}).value), cell_of(simulated.value),
                    simulated.value ? TableCell(simulated.half_width) : TableCell(),
                    to_string(each.mark), to_string(figure.expected), reason_for(each)});
  }
  return table_of({"citation", "where", "figure", "printed", "model", "model_value", "simulation",
                   "half_width", "mark", "expected", "reason"},
                  std::move(rows));
}

void write_reproduction(std::ostream& out, const std::vector<Reproduction>& all) {
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(first, all.end(), [&](const Reproduction& each) {
      return each.figure.citation != first->figure.citation ||
             each.figure.where != first->figure.where;
    });
    write_section(out, {first, end});
    first = end;
  }
  const auto count = [&](Mark mark) { return std::ranges::count(all, mark, &Reproduction::mark); };
  out << fmt::format(
      "{} figures: {} reproduced, {} fitted, {} undecided, {} misprinted, {} not reproduced.\n",
      all.size(), count(Mark::reproduced), count(Mark::fitted), count(Mark::undecided),
      count(Mark::misprinted), count(Mark::not_reproduced));
}

}  // namespace crosspoint
