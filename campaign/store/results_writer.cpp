#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <memory>

#include "campaign/store/hdf5_file.hpp"
#include "campaign/store/results_file.hpp"
#include "support/input_error.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

TableCell whole(std::uint64_t number) {
  return static_cast<std::int64_t>(number);
}

/// A table with a row for each item of many lists, without a copy of them.
class Flattened {
 public:
  explicit Flattened(const std::vector<std::size_t>& sizes)
      : starts_(std::make_shared<std::vector<std::size_t>>(1)) {
    for (const std::size_t size : sizes) {
      starts_->push_back(starts_->back() + size);
    }
    table_.rows = starts_->back();
  }

  /// `cell_of` takes the number of a list and that of an item in it.
  Flattened& add(const char* name, const auto& cell_of) {
    // Columns are read from top to bottom, so the search goes on where it ended.
    table_.columns.push_back(
        {name,
         [starts = starts_, cell_of, list = std::size_t{0}](std::size_t row) mutable -> TableCell {
           list = row < (*starts)[list] ? 0 : list;
           while (row >= (*starts)[list + 1]) {
             ++list;
           }
           return cell_of(list, row - (*starts)[list]);
         }});
    return *this;
  }

  const Table& table() const { return table_; }

 private:
  std::shared_ptr<std::vector<std::size_t>> starts_;
  Table table_;
};

void add_points(Hdf5Writer& file, const Results& results) {
  Table table{results.points.size(), point_columns(results, std::identity{})};
  const auto add = [&](const char* name, const auto& cell_of) {
    table.columns.push_back(column_of(name, results.points, cell_of));
  };
  add("state", [](const PointResult& point) { return to_string(point.state); });
  add("identity", &PointResult::identity);
  add("workload", &PointResult::workload);
  add("seed", [](const PointResult& point) { return whole(point.seed); });
  add("confidence", &PointResult::confidence);
  add("tolerance", &PointResult::tolerance);
  add("precision", [](const PointResult& point) { return point.stopping.precision; });
  add("precision_reached",
      [](const PointResult& point) { return point.stopping.precision_reached; });
  add("spent_budget", [](const PointResult& point) { return whole(point.stopping.spent_budget); });
  add("version", &PointResult::version);
  add("recommended", &PointResult::recommended);
  add("engine", &PointResult::engine);
  add("replications", [](const PointResult& point) { return whole(point.replications); });
  add("warmup", &PointResult::warmup);
  add("length", &PointResult::length);
  add("clocked", [](const PointResult& point) { return whole(point.clocked ? 1 : 0); });
  add("warnings",
      [](const PointResult& point) { return fmt::to_string(fmt::join(point.warnings, "\n")); });
  file.add_table("points", table);
}

void add_replications(Hdf5Writer& file, const Results& results) {
  std::vector<const std::vector<double>*> lists;
  for (const PointResult& point : results.points) {
    std::ranges::transform(point.rows, std::back_inserter(lists),
                           [](const Row& row) { return &row.samples; });
  }
  file.add_table(
      "replications",
      Flattened(mapped(lists, [](const auto* list) { return list->size(); }))
          .add("result", [](std::size_t row, std::size_t) { return whole(row); })
          .add("value", [&](std::size_t row, std::size_t item) { return (*lists[row])[item]; })
          .table());
}

void add_delays(Hdf5Writer& file, const std::vector<PointResult>& points) {
  const auto column = [&](float Profile::Quantile::*member) {
    return [&points, member](std::size_t point, std::size_t item) {
      return double{points[point].profile.delays[item].*member};
    };
  };
  file.add_table(
      "delays",
      Flattened(
          mapped(points, [](const PointResult& point) { return point.profile.delays.size(); }))
          .add("point", [](std::size_t point, std::size_t) { return whole(point); })
          .add("delay", column(&Profile::Quantile::delay))
          .add("share_above", column(&Profile::Quantile::share_above))
          .table());
}

void add_occupancy(Hdf5Writer& file, const std::vector<PointResult>& points) {
  struct StageOf {
    std::size_t point;
    std::size_t number;
    const std::vector<float>* lengths;
  };
  std::vector<StageOf> stages;
  for (std::size_t point = 0; point < points.size(); ++point) {
    for (std::size_t number = 0; const auto& lengths : points[point].profile.occupancy) {
      stages.push_back({point, ++number, &lengths});
    }
  }
  file.add_table(
      "occupancy",
      Flattened(mapped(stages, [](const StageOf& stage) { return stage.lengths->size(); }))
          .add("point", [&](std::size_t stage, std::size_t) { return whole(stages[stage].point); })
          .add("stage", [&](std::size_t stage, std::size_t) { return whole(stages[stage].number); })
          .add("group", [](std::size_t, std::size_t group) { return whole(group); })
          .add("length", [&](std::size_t stage,
                             std::size_t group) { return double{(*stages[stage].lengths)[group]}; })
          .table());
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
  // Input files get a table of their own, because every row of a table is as wide as the widest.
  std::vector<Part> inputs;
  for (const auto& [name, text] : given.input_files) {
    inputs.push_back({"file", name, &text});
  }
  add("inputs", inputs);
}

}  // namespace

std::vector<char> results_image(const Results& results) {
  const std::scoped_lock turn(hdf5_turn);
  Hdf5Writer file;
  file.add_attribute("format", results_format_name);
  file.add_attribute("format_version", results_format_version);
  file.add_attribute("program_version", results.program_version);
  file.add_attribute("title", results.title);
  file.add_attribute("measures", fmt::to_string(fmt::join(results.measures, " ")));
  file.add_attribute("seed", whole(results.points.at(0).seed));
  file.add_table("results", results_table(results));
  add_points(file, results);
  add_replications(file, results);
  add_delays(file, results.points);
  add_occupancy(file, results.points);
  add_scenario(file, results.provenance);
  return file.finish();
}

void check_storable(const std::vector<std::string>& swept_keys) {
  // This stores a trial point of reals and wide rows, which take the most bytes to describe.
  PointResult widest{.coordinates = {std::string(std::size_t{1} << 16U, ' '),
                                     std::vector(swept_keys.size(), Value{0.5})}};
  widest.rows.emplace_back();
  try {
    results_image({.swept_keys = swept_keys, .points = {widest}});
  } catch (const Hdf5Error&) {
    throw InputError(fmt::format(
        "a results file cannot hold {} swept keys: each is a column, and HDF5 has 64 KiB for the "
        "names and types of a table's columns",
        swept_keys.size()));
  }
}

}  // namespace crosspoint
