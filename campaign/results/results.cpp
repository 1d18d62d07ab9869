#include "campaign/results/results.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <set>

#include "scenario/measures.hpp"

namespace crosspoint {

TableCell cell_of(const Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value.data)) {
    return *whole;
  }
  const auto real = value.number();
  return real ? TableCell(*real) : TableCell(to_label(value));
}

TableCell cell_of(const std::optional<double>& number) {
  return number ? TableCell(*number) : TableCell();
}

std::string to_string(PointResult::State state) {
  constexpr std::array names{"pending", "done", "failed"};
  return names.at(static_cast<std::size_t>(state));
}

std::size_t Results::count(PointResult::State state) const {
  return static_cast<std::size_t>(std::ranges::count(points, state, &PointResult::state));
}

const Row* PointResult::find(std::string_view measure, std::string_view source) const {
  const auto found = std::ranges::find_if(
      rows, [&](const Row& row) { return row.measure == measure && row.source == source; });
  return found == rows.end() ? nullptr : &*found;
}

std::vector<std::string> distinct(const Results& results, std::string Row::*member) {
  std::vector<std::string> ordered;
  std::set<std::string> seen;
  for (const PointResult& point : results.points) {
    for (const Row& row : point.rows) {
      if (seen.insert(row.*member).second) {
        ordered.push_back(row.*member);
      }
    }
  }
  return ordered;
}

std::vector<std::string> matching_measures(const Results& results,
                                           const std::vector<std::string>& wanted) {
  const std::vector<std::string> present = distinct(results, &Row::measure);
  std::vector<std::string> chosen;
  for (const std::string& name : wanted) {
    std::ranges::copy_if(present, std::back_inserter(chosen), [&](const std::string& measure) {
      const QuantityInfo* quantity = quantity_named(measure);
      return measure == name || (quantity != nullptr && quantity->name == name);
    });
  }
  return chosen;
}

std::vector<std::string> usual_measures(const Results& results) {
  const bool has_networks = std::ranges::any_of(results.points, [](const PointResult& point) {
    return !point.rows.empty() &&
           std::ranges::count(point.rows, "transactions", &Row::measure) == 0;
  });
  return matching_measures(results, {has_networks ? "throughput" : "transactions", "delay"});
}

std::vector<std::string> headline_measures(const Results& results) {
  return results.measures.empty() && results.points.size() > 1 ? usual_measures(results)
                                                               : results.measures;
}

std::vector<std::string> all_warnings(const Results& results) {
  std::vector<std::string> all;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    for (const std::string& warning : results.points[index].warnings) {
      all.push_back(describe_point(results, index) + ": " + warning);
    }
  }
  return all;
}

Table results_table(const Results& results, const std::function<bool(const Row&)>& wanted) {
  const auto rows = std::make_shared<std::vector<std::pair<std::size_t, const Row*>>>();
  for (std::size_t point = 0; point < results.points.size(); ++point) {
    for (const Row& row : results.points[point].rows) {
      if (!wanted || wanted(row)) {
        rows->emplace_back(point, &row);
      }
    }
  }
  Table table{rows->size(),
              point_columns(results, [rows](std::size_t row) { return (*rows)[row].first; })};
  for_each_row_column([&](const char* name, auto field) {
    table.columns.push_back(
        {name, [rows, field](std::size_t row) { return cell_of(field(*(*rows)[row].second)); }});
  });
  return table;
}

}  // namespace crosspoint
