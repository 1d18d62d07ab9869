#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iterator>
#include <sstream>

#include "campaign/store/hdf5_file.hpp"
#include "campaign/store/results_file.hpp"
#include "support/input_error.hpp"

namespace crosspoint {
namespace {

Hdf5Reader open_results(const std::filesystem::path& path) {
  if (!std::ifstream(path)) {
    throw InputError({path}, "cannot read the file: " + std::generic_category().message(errno));
  }
  if (!Hdf5Reader::is_hdf5(path)) {
    throw InputError({path}, "this is not a Crosspoint results file (it is not HDF5)");
  }
  Hdf5Reader file(path);
  if (file.attribute("format") != Cell(results_format_name)) {
    throw InputError({path}, "this is an HDF5 file, but not one of Crosspoint's results");
  }
  if (const Cell version = file.attribute("format_version");
      version != Cell(results_format_version)) {
    throw InputError({path}, fmt::format("the file has format version {}, and this Crosspoint "
                                         "reads version {}; a newer one wrote it",
                                         to_text(version), results_format_version));
  }
  return file;
}

/// A swept column that mixes numbers and words, such as 4 and "unbounded", is stored as text.
Value swept_value(const Cell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) {
    return {*real};
  }
  const std::string text = to_text(cell);
  std::int64_t number = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
  return parsed.ec == std::errc{} && std::to_string(number) == text ? Value{number} : Value{text};
}

/// One row of a stored table.
struct Record {
  const StoredTable* table;
  std::size_t row;

  std::string text(const char* column) const { return table->get<std::string>(row, column); }
  std::uint64_t count(const char* column) const {
    return static_cast<std::uint64_t>(table->get<std::int64_t>(row, column));
  }
  double real(const char* column) const { return table->get<double>(row, column); }
  std::optional<double> real_or_none(const char* column) const {
    return table->cell(row, column) == Cell() ? std::nullopt : std::optional(real(column));
  }

  /// The one of `items` that a column refers to by its number.
  auto& among(auto& items, const char* column) const {
    if (count(column) >= items.size()) {
      throw Hdf5Error(fmt::format("a row belongs to no {}", column));
    }
    return items[count(column)];
  }
};

void for_each_record(const StoredTable& table, const auto& read) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    read(Record{&table, row});
  }
}

PointResult::State state_named(const std::string& name) {
  using enum PointResult::State;
  for (const auto state : {pending, done, failed}) {
    if (to_string(state) == name) {
      return state;
    }
  }
  throw Hdf5Error("a point is in an unknown state");
}

PointResult point_of(const Record& record, const std::vector<std::string>& swept_keys) {
  PointResult point{.coordinates = {record.text("case")},
                    .seed = record.count("seed"),
                    .confidence = record.real("confidence"),
                    .tolerance = record.real("tolerance"),
                    .engine = record.text("engine"),
                    .replications = record.count("replications"),
                    .warmup = record.real("warmup"),
                    .length = record.real("length"),
                    .clocked = record.count("clocked") != 0,
                    .state = state_named(record.text("state")),
                    .identity = record.text("identity"),
                    .workload = record.text("workload"),
                    .stopping = {record.real("precision"), record.real("precision_reached"),
                                 record.count("spent_budget")}};
  for (const std::string& key : swept_keys) {
    point.coordinates.swept.push_back(swept_value(record.table->cell(record.row, key)));
  }
  std::istringstream warnings(record.text("warnings"));
  for (std::string warning; std::getline(warnings, warning);) {
    point.warnings.push_back(warning);
  }
  return point;
}

void read_points(const StoredTable& table, Results& results) {
  std::ranges::copy_if(table.column_names(), std::back_inserter(results.swept_keys),
                       [](const std::string& name) { return name.find('.') != std::string::npos; });
  // Version 0.1.0 wrote no such column, and made every point of its files.
  const bool has_versions = std::ranges::count(table.column_names(), "version") > 0;
  for_each_record(table, [&](Record record) {
    results.points.push_back(point_of(record, results.swept_keys));
    results.points.back().version = has_versions ? record.text("version") : results.program_version;
  });
  if (results.points.empty()) {
    throw Hdf5Error("it has no point");
  }
}

void read_rows(const StoredTable& table, Results& results) {
  for_each_record(table, [&](Record record) {
    record.among(results.points, "point")
        .rows.push_back({record.text("status"), record.text("measure"), record.text("source"),
                         record.real_or_none("value"), record.real_or_none("half_width"),
                         record.real_or_none("error"), record.real_or_none("error_half_width"),
                         record.text("verdict")});
  });
}

void read_replications(const Hdf5Reader& file, Results& results) {
  std::vector<Row*> rows;
  for (PointResult& point : results.points) {
    point.rows.shrink_to_fit();
    std::ranges::transform(point.rows, std::back_inserter(rows), [](Row& row) { return &row; });
  }
  for_each_record(file.table("replications"), [&](Record record) {
    record.among(rows, "result")
        ->samples.push_back(record.real_or_none("value").value_or(std::nan("")));
  });
}

void read_profiles(const Hdf5Reader& file, Results& results) {
  for_each_record(file.table("delays"), [&](Record record) {
    record.among(results.points, "point")
        .profile.delays.push_back({static_cast<float>(record.real("delay")),
                                   static_cast<float>(record.real("share_above"))});
  });
  for_each_record(file.table("occupancy"), [&](Record record) {
    auto& stages = record.among(results.points, "point").profile.occupancy;
    if (stages.empty() || record.count("group") == 0) {
      stages.emplace_back();
    }
    stages.back().push_back(static_cast<float>(record.real("length")));
  });
}

void read_provenance(const Hdf5Reader& file, Provenance& given) {
  for_each_record(file.table("scenario"), [&](Record record) {
    if (record.text("kind") == "file") {
      given.file_name = record.text("name");
      given.text = record.text("text");
    } else {
      given.overrides.push_back(record.text("text"));
    }
  });
  for_each_record(file.table("inputs"), [&](Record record) {
    given.input_files[record.text("name")] = record.text("text");
  });
}

}  // namespace

Results read_results(const std::filesystem::path& path) {
  try {
    const Hdf5Reader file = open_results(path);
    Results results{.title = to_text(file.attribute("title")),
                    .program_version = to_text(file.attribute("program_version"))};
    std::istringstream measures(to_text(file.attribute("measures")));
    results.measures.assign(std::istream_iterator<std::string>(measures), {});
    read_points(file.table("points"), results);
    read_rows(file.table("results"), results);
    read_replications(file, results);
    read_profiles(file, results);
    read_provenance(file, results.provenance);
    return results;
  } catch (const Hdf5Locked& error) {
    throw LockedFile({path}, fmt::format("the file is locked: {}", error.what()));
  } catch (const Hdf5Error& error) {
    throw InputError({path}, fmt::format("the file is damaged ({})", error.what()));
  }
}

}  // namespace crosspoint
