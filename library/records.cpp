#include <fmt/format.h>

#include <algorithm>

#include "campaign/store/results_file.hpp"
#include "campaign/store/versions.hpp"
#include "crosspoint/crosspoint.hpp"
#include "library/errors.hpp"
#include "report/page/page.hpp"
#include "report/text/summary.hpp"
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
  std::ranges::copy(results_->file_warnings, std::back_inserter(all));
  return all;
}

void Records::print(std::ostream& out) const {
  const std::vector<std::string> wanted = headline_measures(*results_);
  write_summary(
      out, *results_,
      wanted.empty() ? distinct(*results_, &Row::measure) : matching_measures(*results_, wanted));
  for (const std::string& warning : warnings()) {
    out << "warning: " << warning << '\n';
  }
}

void Records::save(const std::filesystem::path& file) const {
  with_standard_errors([&] { ExclusiveFile(file).replace(results_image(*results_)); });
}

void Records::save_report(const std::filesystem::path& file) const {
  with_standard_errors([&] { ExclusiveFile(file).replace(report_page(*results_)); });
}

}  // namespace crosspoint
