#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/text/tables.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

using Goal = SearchRequest::Goal;

std::string question(const SearchRequest& request) {
  const std::vector<std::string> bounds = mapped(request.bounds, &Bound::text);
  const std::string within =
      bounds.empty() ? "" : fmt::format(" with {}", fmt::join(bounds, " and "));
  const std::string key = request.key != nullptr ? request.key->name : "point";
  switch (request.goal) {
    case Goal::saturation:
      return "The load at which the queues begin to grow without end";
    case Goal::smallest:
    case Goal::largest:
      return fmt::format("The {} {}{}", request.goal == Goal::smallest ? "smallest" : "largest",
                         key, within);
    case Goal::maximum:
    case Goal::minimum:
      return fmt::format("The {} with the {} {}{}", key,
                         request.goal == Goal::maximum ? "highest" : "lowest", request.measure,
                         within.empty() ? "" : ", among those" + within);
    case Goal::rate_adjustment:
      break;
  }
  return "Rate adjustment, down to a load" + within;
}

TableCell cell_or_nothing(const std::optional<Value>& value) {
  return value ? cell_of(*value) : TableCell();
}

std::string shown(const std::optional<Value>& value) {
  const auto* real = value ? std::get_if<double>(&value->data) : nullptr;
  return real != nullptr ? fmt::format("{:.{}g}", *real, *real < 1000 ? 4 : 10)
                         : to_text(cell_or_nothing(value));
}

std::string interval_of(const Answer& answer) {
  if (answer.low.has_value() != answer.high.has_value()) {
    return answer.low ? shown(answer.low) + " or more" : shown(answer.high) + " or less";
  }
  return shown(answer.low) == shown(answer.high) ? ""
                                                 : shown(answer.low) + " to " + shown(answer.high);
}

/// The case and the swept values of an answer's point.
std::vector<TableCell> coordinates(const SearchResults& results, const Answer& answer) {
  if (!answer.point) {
    return std::vector<TableCell>(1 + results.study.swept_keys.size());
  }
  const auto& [case_name, swept] = results.study.points[*answer.point].coordinates;
  std::vector<TableCell> cells{case_name};
  std::ranges::transform(swept, std::back_inserter(cells),
                         [](const Value& value) { return cell_of(value); });
  return cells;
}

std::vector<TextColumn> labels(const SearchResults& results) {
  const auto& keys = results.study.swept_keys;
  std::vector<TextColumn> columns{{"point"}, {"case"}};
  for (const std::string& key : keys) {
    columns.push_back({short_key(key, keys)});
  }
  columns.push_back({"by"});
  for (const Answer& answer : results.answers) {
    columns.front().cells.push_back(answer.point ? std::to_string(*answer.point) : "all");
    for (std::size_t column = 0; const TableCell& cell : coordinates(results, answer)) {
      columns[++column].cells.push_back(to_text(cell));
    }
    columns.back().cells.push_back(answer.source);
  }
  if (results.study.points.size() == 1) {
    columns.erase(columns.begin());
  }
  return columns;
}

std::vector<TextColumn> findings(const SearchResults& results) {
  const Key* key = results.request.key;
  std::vector<TextColumn> columns{
      {key != nullptr ? short_key(key->name, {}) : "best"}, {"interval"}, {"status"}};
  for (const std::string& measure : results.measures) {
    columns.push_back({measure});
  }
  for (const Answer& answer : results.answers) {
    columns[0].cells.push_back(answer.value ? shown(answer.value) : "-");
    columns[1].cells.push_back(interval_of(answer));
    columns[2].cells.push_back(to_string(answer.status));
    for (std::size_t column = 3; column < columns.size(); ++column) {
      const auto reading = answer.measures.find(columns[column].header);
      columns[column].cells.push_back(
          reading == answer.measures.end() ? "" : to_string(reading->second));
    }
  }
  return columns;
}

std::vector<TextColumn> without_empty(std::vector<TextColumn> columns) {
  std::erase_if(columns, [](const TextColumn& column) {
    return std::ranges::all_of(column.cells, &std::string::empty);
  });
  return columns;
}

}  // namespace

Table search_table(const SearchResults& results) {
  std::vector<std::string> names{"point", "case"};
  names.insert(names.end(), results.study.swept_keys.begin(), results.study.swept_keys.end());
  names.insert(names.end(), {"status", "source", "key", "value", "low", "high", "note"});
  for (const std::string& measure : results.measures) {
    names.insert(names.end(), {measure, measure + "_half_width"});
  }
  std::vector<std::vector<TableCell>> rows;
  for (const Answer& answer : results.answers) {
    std::vector<TableCell>& row = rows.emplace_back(coordinates(results, answer));
    row.insert(row.begin(), answer.point ? TableCell(static_cast<std::int64_t>(*answer.point))
                                         : TableCell("all"));
    row.insert(row.end(), {to_string(answer.status), answer.source,
                           results.request.key != nullptr ? results.request.key->name : "",
                           cell_or_nothing(answer.value), cell_or_nothing(answer.low),
                           cell_or_nothing(answer.high), answer.note});
    for (const std::string& measure : results.measures) {
      const Reading reading =
          answer.measures.contains(measure) ? answer.measures.at(measure) : Reading{};
      row.insert(row.end(), {cell_of(reading.value), reading.value && reading.samples.size() > 1
                                                         ? TableCell(reading.half_width)
                                                         : TableCell()});
    }
  }
  return table_of(names, std::move(rows));
}

void write_search(std::ostream& out, const SearchResults& results) {
  write_wrapped(out, question(results.request));
  out << '\n';
  write_grid(out, without_empty(labels(results)), without_empty(findings(results)));
  out << '\n';
  for (const Answer& answer : results.answers) {
    if (!answer.note.empty()) {
      const std::string place =
          answer.point ? fmt::format("Point {}", *answer.point) : "All points";
      write_wrapped(out, fmt::format("{}, by {}: {}.", place, answer.source, answer.note));
    }
  }
  out << fmt::format("{} trials.\n", results.trials);
}

}  // namespace crosspoint
