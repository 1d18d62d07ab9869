#include "crosspoint/campaign/results_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iterator>
#include <sstream>

#include "crosspoint/campaign/atomic_file.hpp"
#include "crosspoint/campaign/hdf5_file.hpp"
#include "crosspoint/scenario/keys.hpp"

namespace crosspoint {
namespace {

constexpr const char* format_name = "crosspoint-results";

/// Identifies the study by what its points resolve to, so that comments and spelling do not count.
std::string fingerprint(const Study& study) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693> crc;
  const auto add = [&](const std::string& text) {
    crc.process_bytes(text.c_str(), text.size() + 1);
  };
  for (const Point& point : study.points) {
    add(point.coordinates.case_name);
    add(describe(point.scenario));
  }
  for (const auto& [name, text] : study.provenance.input_files) {
    add(text);
  }
  return fmt::format("{:016x}", crc.checksum());
}

Cell whole(std::uint64_t number) {
  return static_cast<std::int64_t>(number);
}

void add_points(Hdf5Writer& file, const Results& results) {
  Table table{results.points.size(), point_columns(results, std::identity{})};
  const auto add = [&](const char* name, auto cell_of) {
    table.columns.push_back(column_of(name, results.points, cell_of));
  };
  add("seed", [](const PointResult& point) { return whole(point.seed); });
  add("confidence", &PointResult::confidence);
  add("tolerance", &PointResult::tolerance);
  add("engine", &PointResult::engine);
  add("replications", [](const PointResult& point) { return whole(point.replications); });
  add("warmup", &PointResult::warmup);
  add("length", &PointResult::length);
  add("clocked", [](const PointResult& point) { return whole(point.clocked ? 1 : 0); });
  add("warnings", [](const PointResult& point) {
    std::string lines;
    for (const std::string& warning : point.warnings) {
      lines += warning + "\n";
    }
    return lines;
  });
  file.add_table("points", table);
}

void add_replications(Hdf5Writer& file, const Results& results) {
  struct Sample {
    const Row* row;
    std::uint32_t point;
    std::uint32_t replication;
  };
  std::vector<Sample> samples;
  for (std::uint32_t point = 0; point < results.points.size(); ++point) {
    for (const Row& row : results.points[point].rows) {
      for (std::uint32_t replication = 0; replication < row.samples.size(); ++replication) {
        samples.push_back({&row, point, replication});
      }
    }
  }
  file.add_table(
      "replications",
      {samples.size(),
       {column_of("point", samples, [](Sample each) { return whole(each.point); }),
        column_of("replication", samples, [](Sample each) { return whole(each.replication); }),
        column_of("measure", samples, [](Sample each) { return each.row->measure; }),
        column_of("value", samples,
                  [](Sample each) { return each.row->samples[each.replication]; })}});
}

void add_scenario(Hdf5Writer& file, const Provenance& given) {
  struct Part {
    std::string kind;
    std::string name;
    const std::string* text;
  };
  const auto add = [&](const char* name, const std::vector<Part>& parts) {
    file.add_table(name,
                   {parts.size(),
                    {column_of("kind", parts, &Part::kind), column_of("name", parts, &Part::name),
                     column_of("text", parts, [](const Part& part) { return *part.text; })}});
  };
  std::vector<Part> scenario{{"file", given.file_name, &given.text}};
  for (const std::string& assignment : given.overrides) {
    scenario.push_back({"override", "--set", &assignment});
  }
  add("scenario", scenario);
  // Apart from the rest, because every row of a table is as wide as the widest.
  std::vector<Part> inputs;
  for (const auto& [name, text] : given.input_files) {
    inputs.push_back({"file", name, &text});
  }
  add("inputs", inputs);
}

Hdf5Reader open_results(const std::filesystem::path& path) {
  if (!std::ifstream(path)) {
    throw InputError({path}, "cannot read the file: " + std::generic_category().message(errno));
  }
  if (!Hdf5Reader::is_hdf5(path)) {
    throw InputError({path}, "this is not a Crosspoint results file (it is not HDF5)");
  }
  Hdf5Reader file(path);
  if (file.attribute("format") != Cell(format_name)) {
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

std::optional<double> real_in(const StoredTable& table, std::size_t row, const char* column) {
  return table.cell(row, column) == Cell() ? std::nullopt
                                           : std::optional(table.get<double>(row, column));
}

void read_points(const StoredTable& table, Results& results) {
  std::ranges::copy_if(table.column_names(), std::back_inserter(results.swept_keys),
                       [](const std::string& name) { return name.find('.') != std::string::npos; });
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto count = [&](const char* column) {
      return static_cast<std::uint64_t>(table.get<std::int64_t>(row, column));
    };
    PointResult point{{table.get<std::string>(row, "case")},
                      count("seed"),
                      table.get<double>(row, "confidence"),
                      table.get<double>(row, "tolerance"),
                      table.get<std::string>(row, "engine"),
                      count("replications"),
                      table.get<double>(row, "warmup"),
                      table.get<double>(row, "length"),
                      count("clocked") != 0};
    for (const std::string& key : results.swept_keys) {
      point.coordinates.swept.push_back(swept_value(table.cell(row, key)));
    }
    std::istringstream warnings(table.get<std::string>(row, "warnings"));
    for (std::string warning; std::getline(warnings, warning);) {
      point.warnings.push_back(warning);
    }
    results.points.push_back(std::move(point));
  }
}

PointResult& point_in(const StoredTable& table, std::size_t row, Results& results) {
  const auto index = static_cast<std::size_t>(table.get<std::int64_t>(row, "point"));
  if (index >= results.points.size()) {
    throw Hdf5Error("a row belongs to no point");
  }
  return results.points[index];
}

void read_rows(const StoredTable& table, Results& results) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto text = [&](const char* column) { return table.get<std::string>(row, column); };
    const auto real = [&](const char* column) { return real_in(table, row, column); };
    point_in(table, row, results)
        .rows.push_back({text("status"), text("measure"), text("source"), real("value"),
                         real("half_width"), real("error"), real("error_half_width"),
                         text("verdict")});
  }
}

void read_replications(const StoredTable& table, Results& results) {
  Row* current = nullptr;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    // The values of one measure stand together, from replication 0 on.
    if (table.get<std::int64_t>(row, "replication") == 0) {
      std::vector<Row>& rows = point_in(table, row, results).rows;
      const auto found =
          std::ranges::find(rows, table.get<std::string>(row, "measure"), &Row::measure);
      current = found == rows.end() ? nullptr : &*found;
    }
    if (current == nullptr) {
      throw Hdf5Error("a replication belongs to no result");
    }
    current->samples.push_back(real_in(table, row, "value").value_or(std::nan("")));
  }
}

}  // namespace

void write_results(const std::filesystem::path& path, const Study& study, const Results& results) {
  Hdf5Writer file;
  file.add_attribute("format", format_name);
  file.add_attribute("format_version", results_format_version);
  file.add_attribute("program_version", CROSSPOINT_VERSION);
  file.add_attribute("title", results.title);
  file.add_attribute("measures", fmt::to_string(fmt::join(results.measures, " ")));
  file.add_attribute("seed", whole(results.points.at(0).seed));
  file.add_attribute("fingerprint", fingerprint(study));
  file.add_table("results", results_table(results));
  add_points(file, results);
  add_replications(file, results);
  add_scenario(file, study.provenance);
  replace_file(path, file.bytes());
}

Results read_results(const std::filesystem::path& path) {
  try {
    const Hdf5Reader file = open_results(path);
    Results results{to_text(file.attribute("title"))};
    std::istringstream measures(to_text(file.attribute("measures")));
    results.measures.assign(std::istream_iterator<std::string>(measures), {});
    read_points(file.table("points"), results);
    read_rows(file.table("results"), results);
    read_replications(file.table("replications"), results);
    return results;
  } catch (const Hdf5Error& error) {
    throw InputError({path}, fmt::format("the file is damaged ({})", error.what()));
  }
}

void check_replaceable(const std::filesystem::path& path, const Study& study,
                       const std::vector<std::string>& sources) {
  if (!std::filesystem::exists(path)) {
    return;
  }
  const Results stored = read_results(path);
  if (Hdf5Reader(path).attribute("fingerprint") != Cell(fingerprint(study))) {
    throw InputError({path}, "the file holds the results of another scenario");
  }
  for (const std::string& source : distinct(stored, &Row::source)) {
    if (std::ranges::count(sources, source) == 0) {
      throw InputError({path}, fmt::format("the file holds results from {}, which this command "
                                           "would not produce",
                                           source));
    }
  }
}

}  // namespace crosspoint
