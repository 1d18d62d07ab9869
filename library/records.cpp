#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "campaign/store/results_file.hpp"
#include "campaign/store/versions.hpp"
#include "library/conversions.hpp"
#include "report/file_names.hpp"
#include "report/page/page.hpp"
#include "report/prose/wording.hpp"
#include "report/text/overview.hpp"
#include "report/text/summary.hpp"
#include "report/text/tables.hpp"
#include "support/lists.hpp"
#include "support/system/exclusive_file.hpp"

namespace crosspoint {
namespace {

Record record_of(const Results& results, std::size_t point, const Row& row) {
  const Coordinates& place = results.points[point].coordinates;
  Record record{.point = point, .case_name = place.case_name};
  for (std::size_t key = 0; key < results.swept_keys.size(); ++key) {
    record.swept[results.swept_keys[key]] = to_label(place.swept[key]);
  }
  for_each_row_column([&](const char* /*name*/, auto field) { field(record) = field(row); });
  return record;
}

std::function<bool(const Row&)> rows_of(const Results& results,
                                        const std::vector<std::string>& measures) {
  for (const std::string& name : measures) {
    with_standard_errors([&] { check_measure_name(name, {}); });
    if (matching_measures(results, {name}).empty()) {
      throw std::invalid_argument(fmt::format("no point has the measure {}", name));
    }
  }
  const std::vector<std::string> names = matching_measures(results, measures);
  return [all = measures.empty(), kept = std::set(names.begin(), names.end())](const Row& row) {
    return all || kept.contains(row.measure);
  };
}

void write_warnings(std::ostream& out, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    out << "warning: " << warning << '\n';
  }
}

}  // namespace

Records::Records(std::shared_ptr<const Results> results) : results_(std::move(results)) {}

Records Records::load(const std::filesystem::path& file) {
  return Records(
      std::make_shared<Results>(with_standard_errors([&] { return read_results(file); })));
}

std::size_t Records::pending() const {
  return results_->count(PointResult::State::pending);
}

std::size_t Records::points() const {
  return results_->points.size();
}

std::vector<Record> Records::all() const {
  std::vector<Record> records;
  for (std::size_t point = 0; point < points(); ++point) {
    for (const Row& row : results_->points[point].rows) {
      records.push_back(record_of(*results_, point, row));
    }
  }
  return records;
}

bool Records::empty() const {
  return std::ranges::all_of(results_->points,
                             [](const PointResult& point) { return point.rows.empty(); });
}

Record Records::at(const std::string& measure, const std::string& source, std::size_t point) const {
  const Row* row = point < points() ? results_->points[point].find(measure, source) : nullptr;
  if (row == nullptr) {
    throw std::out_of_range(
        fmt::format("there is no {} from {} at point {}", measure, source, point));
  }
  return record_of(*results_, point, *row);
}

std::vector<std::string> Records::warnings() const {
  std::vector<std::string> all = all_warnings(*results_);
  std::ranges::move(version_warnings(*results_), std::back_inserter(all));
  std::ranges::copy(results_->run_warnings, std::back_inserter(all));
  return all;
}

std::vector<std::string> Records::notices() const {
  return results_->notices;
}

std::string Records::title() const {
  return results_->title;
}

std::vector<std::string> Records::headline() const {
  const std::vector<std::string> wanted = headline_measures(*results_);
  return wanted.empty() ? distinct(*results_, &Row::measure) : matching_measures(*results_, wanted);
}

std::string Records::unit(const std::string& measure) const {
  return unit_of(measure, *results_);
}

Chart Records::chart() const {
  const Curves curves(*results_, Audience::people);
  Chart chart{curves.axis};
  for (const PointResult& point : results_->points) {
    if (!point.recommended.empty()) {
      add_unique(chart.recommended, point.recommended);
    }
  }
  for (const auto& points : curves.points) {
    chart.curves.push_back({curves.names[chart.curves.size()], points,
                            mapped(points, [&](std::size_t point) { return curves.x[point]; })});
  }
  return chart;
}

DataTable Records::table(const std::vector<std::string>& measures) const {
  return data_of(results_table(*results_, rows_of(*results_, measures)));
}

DataTable Records::replications(const std::vector<std::string>& measures) const {
  struct Sample {
    std::size_t point;
    const Row* row;
    std::size_t replication;
  };
  const auto is_wanted = rows_of(*results_, measures);
  std::vector<Sample> samples;
  for (std::size_t point = 0; point < points(); ++point) {
    for (const Row& row : results_->points[point].rows) {
      for (std::size_t number = 0; number < row.samples.size() && is_wanted(row); ++number) {
        samples.push_back({point, &row, number});
      }
    }
  }
  Table table{samples.size(),
              point_columns(*results_, [&](std::size_t row) { return samples[row].point; })};
  table.columns.push_back(
      column_of("measure", samples, [](const Sample& each) { return each.row->measure; }));
  table.columns.push_back(column_of("replication", samples, [](const Sample& each) {
    return static_cast<std::int64_t>(each.replication);
  }));
  table.columns.push_back(column_of(
      "value", samples, [](const Sample& each) { return each.row->samples[each.replication]; }));
  return data_of(table);
}

Conclusion Records::compare(const std::vector<std::string>& measures) const {
  const auto chosen =
      with_standard_errors([&] { return measures_to_compare(*results_, measures, {}); });
  std::ostringstream text;
  write_comparison(text, *results_, chosen);
  return {.table = data_of(comparison_table(*results_, chosen)),
          .text = text.str(),
          .warnings = version_warnings(*results_)};
}

void Records::print(std::ostream& out) const {
  write_summary(out, *results_, headline());
  write_warnings(out, warnings());
}

void Records::print_overview(std::ostream& out) const {
  write_overview(out, *results_, headline());
  write_warnings(out, warnings());
}

void Records::save(const std::filesystem::path& file) const {
  with_standard_errors([&] { ExclusiveFile(file).replace(results_image(*results_)); });
}

void Records::save_report(const std::filesystem::path& file) const {
  with_standard_errors([&] {
    check_extension(file, FileKind::report);
    ExclusiveFile(file).replace(report_page(*results_));
  });
}

}  // namespace crosspoint
