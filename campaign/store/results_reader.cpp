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
  if (file.attribute("format") != TableCell(results_format_name)) {
    throw InputError({path}, "this is an HDF5 file, but not one of Crosspoint's results");
  }
  if (const TableCell version = file.attribute("format_version");
      version != TableCell(results_format_version)) {
    throw InputError({path}, fmt::format("the file has format version {}, and this Crosspoint "
                                         "reads version {}; a newer one wrote it",
                                         to_text(version), results_format_version));
  }
  return file;
}

/// A swept column that mixes numbers and words, such as 4 and "unbounded", is stored as text.
Value swept_value(const TableCell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) {
    return {*real};
  }
  const std::string text = to_text(cell);
  std::int64_t number = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
  return parsed.ec == std::errc{} && std::to_string(number) == text ? Value{number} : Value{text};
}

/// One row of a stored table.
struct StoredRow {
  const StoredTable* table;
  std::size_t index;

  std::string text(const char* column) const { return table->get<std::string>(index, column); }
  std::uint64_t count(const char* column) const {
    return static_cast<std::uint64_t>(table->get<std::int64_t>(index, column));
  }
  double real(const char* column) const { return table->get<double>(index, column); }
  void read(const char* column, std::string& field) const { field = text(column); }
  void read(const char* column, std::optional<double>& field) const {
    field = table->cell(index, column) == TableCell() ? std::nullopt : std::optional(real(column));
  }

  /// The one of `items` that a column refers to by its number.
  auto& among(auto& items, const char* column) const {
    if (count(column) >= items.size()) {
      throw Hdf5Error(fmt::format("a row belongs to no {}", column));
    }
    return items[count(column)];
  }
};

void for_each_row(const StoredTable& table, const auto& read) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    read(StoredRow{&table, row});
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

PointResult point_of(const StoredRow& row, const std::vector<std::string>& swept_keys) {
  PointResult point{.coordinates = {row.text("case")},
                    .seed = row.count("seed"),
                    .confidence = row.real("confidence"),
                    .tolerance = row.real("tolerance"),
                    .engine = row.text("engine"),
                    .replications = row.count("replications"),
                    .warmup = row.real("warmup"),
                    .length = row.real("length"),
                    .clocked = row.count("clocked") != 0,
                    .state = state_named(row.text("state")),
                    .identity = row.text("identity"),
                    .workload = row.text("workload"),
                    .stopping = {row.real("precision"), row.real("precision_reached"),
                                 row.count("spent_budget")}};
  for (const std::string& key : swept_keys) {
    point.coordinates.swept.push_back(swept_value(row.table->cell(row.index, key)));
  }
  std::istringstream warnings(row.text("warnings"));
  for (std::string warning; std::getline(warnings, warning);) {
    point.warnings.push_back(warning);
  }
  return point;
}

void read_points(const StoredTable& table, Results& results) {
  std::ranges::copy_if(table.column_names(), std::back_inserter(results.swept_keys),
                       [](const std::string& name) { return name.find('.') != std::string::npos; });
  // Version 0.1.0 wrote no column of versions, and had made every point of its files itself.
  const bool has_versions = std::ranges::count(table.column_names(), "version") > 0;
  const bool has_advice = std::ranges::count(table.column_names(), "recommended") > 0;
  for_each_row(table, [&](StoredRow row) {
    results.points.push_back(point_of(row, results.swept_keys));
    results.points.back().version = has_versions ? row.text("version") : results.program_version;
    results.points.back().recommended = has_advice ? row.text("recommended") : "";
  });
  if (results.points.empty()) {
    throw Hdf5Error("it has no point");
  }
}

void read_rows(const StoredTable& table, Results& results) {
  for_each_row(table, [&](StoredRow stored) {
    Row& row = stored.among(results.points, "point").rows.emplace_back();
    for_each_row_column([&](const char* name, auto field) { stored.read(name, field(row)); });
  });
}

void read_replications(const Hdf5Reader& file, Results& results) {
  std::vector<Row*> rows;
  for (PointResult& point : results.points) {
    point.rows.shrink_to_fit();
    std::ranges::transform(point.rows, std::back_inserter(rows), [](Row& row) { return &row; });
  }
  for_each_row(file.table("replications"), [&](StoredRow row) {
    std::optional<double> value;
    row.read("value", value);
    row.among(rows, "result")->samples.push_back(value.value_or(std::nan("")));
  });
}

void read_profiles(const Hdf5Reader& file, Results& results) {
  for_each_row(file.table("delays"), [&](StoredRow row) {
    row.among(results.points, "point")
        .profile.delays.push_back(
            {static_cast<float>(row.real("delay")), static_cast<float>(row.real("share_above"))});
  });
  for_each_row(file.table("occupancy"), [&](StoredRow row) {
    auto& stages = row.among(results.points, "point").profile.occupancy;
    if (stages.empty() || row.count("group") == 0) {
      stages.emplace_back();
    }
    stages.back().push_back(static_cast<float>(row.real("length")));
  });
}

void read_provenance(const Hdf5Reader& file, Provenance& given) {
  for_each_row(file.table("scenario"), [&](StoredRow row) {
    if (row.text("kind") == "file") {
      given.file_name = row.text("name");
      given.text = row.text("text");
    } else {
      given.overrides.push_back(row.text("text"));
    }
  });
  for_each_row(file.table("inputs"),
               [&](StoredRow row) { given.input_files[row.text("name")] = row.text("text"); });
}

}  // namespace

bool looks_like_results(const std::filesystem::path& path) {
  const std::scoped_lock turn(hdf5_turn);
  std::error_code unreadable;
  return is_regular_file(path, unreadable) && std::ifstream(path) && Hdf5Reader::is_hdf5(path);
}

Results read_results(const std::filesystem::path& path) {
  const std::scoped_lock turn(hdf5_turn);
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
