#pragma once

#include <optional>
#include <string>
#include <vector>

#include "campaign/study.hpp"
#include "support/table.hpp"
#include "validation/profile.hpp"
#include "validation/verdict.hpp"

namespace crosspoint {

inline constexpr std::string_view simulation_source = "simulation";

/// What one source says of one measure at one point.
struct Row {
  std::string status;
  std::string measure;
  std::string source;
  std::optional<double> value;
  std::optional<double> half_width;
  std::optional<double> error;
  std::optional<double> error_half_width;
  std::string verdict;
  std::vector<double> samples;  ///< Of a simulation: each replication's value, or NaN.

  /// The status of a simulation, a model or a point. Rows keep it as text, because a file from a
  /// later version may hold one that this version does not know.
  bool has_status(auto wanted) const { return status == to_string(wanted); }
  bool has_verdict(Verdict wanted) const { return verdict == to_string(wanted); }
};

/// Calls `visit` for each column of a row, in the order of the output, with its name and a function
/// that finds it in a Row. The library's Record has the same members, so that serves too.
void for_each_row_column(const auto& visit) {
  visit(
      "status", [](auto& row) -> auto& { return row.status; });
  visit(
      "measure", [](auto& row) -> auto& { return row.measure; });
  visit(
      "source", [](auto& row) -> auto& { return row.source; });
  visit(
      "value", [](auto& row) -> auto& { return row.value; });
  visit(
      "half_width", [](auto& row) -> auto& { return row.half_width; });
  visit(
      "error", [](auto& row) -> auto& { return row.error; });
  visit(
      "error_half_width", [](auto& row) -> auto& { return row.error_half_width; });
  visit(
      "verdict", [](auto& row) -> auto& { return row.verdict; });
}

/// How a simulation came to stop, which tells what other requests it would satisfy.
struct Stopping {
  double precision = 0;            ///< The run.precision that was asked for.
  double precision_reached = 0;    ///< See Outcome::precision_reached.
  std::uint64_t spent_budget = 0;  ///< The budget in ticks if that ended the run, else 0.
};

struct PointResult {
  enum class State { pending, done, failed };

  Coordinates coordinates;
  std::uint64_t seed = 0;
  double confidence = 0;
  double tolerance = 0;
  std::string engine;  ///< Empty where nothing was simulated; the next three are 0 then.
  std::uint64_t replications = 0;
  double warmup = 0;  ///< In cycles or time units.
  double length = 0;
  bool clocked = true;
  std::vector<Row> rows;
  std::vector<std::string> warnings;
  State state = State::pending;  ///< A pending point can hold the rows of a looser precision.
  std::string identity;          ///< See identity.hpp.
  std::string workload;
  Stopping stopping;
  Profile profile;
  /// The version that simulated the point, or else solved its models. See versions.hpp.
  std::string version;
  /// The model with the best record on such systems. Empty if none answers, and in older files.
  std::string recommended;

  bool simulated() const { return !engine.empty(); }

  /// Null when there is no such row.
  const Row* find(std::string_view measure, std::string_view source) const;
};

struct Results {
  std::string title;
  std::vector<std::string> swept_keys;
  std::vector<PointResult> points;
  std::vector<std::string> measures;  ///< The measures to show in the table; empty if not given.
  Provenance provenance;
  std::string program_version = CROSSPOINT_VERSION;  ///< The version that last wrote the file.
  // These two are about one run, and are not stored: how it read its files and what it advises;
  // and its trouble with the results file, or its doubts about models.
  std::vector<std::string> notices;
  std::vector<std::string> run_warnings;

  std::size_t count(PointResult::State state) const;
};

std::string to_string(PointResult::State state);

/// A number stays a number, and any other value becomes its label.
TableCell cell_of(const Value& value);
TableCell cell_of(const std::optional<double>& number);
inline TableCell cell_of(const std::string& text) {
  return text;
}

/// The distinct values of one member of the rows, in order of appearance.
std::vector<std::string> distinct(const Results& results, std::string Row::*member);

/// The measures present that `wanted` names, in its order. "delay_class_N" stands for every class.
std::vector<std::string> matching_measures(const Results& results,
                                           const std::vector<std::string>& wanted);

/// Throughput, or for machines the transactions, and delay; as far as they are present.
std::vector<std::string> usual_measures(const Results& results);

/// The measures that a table shows by default: those that the study names, or else the usual ones
/// for several points. Empty stands for all.
std::vector<std::string> headline_measures(const Results& results);

/// The warnings of all points, each with its point.
std::vector<std::string> all_warnings(const Results& results);

/// `point`, `case` and the swept keys, for a table whose row r belongs to point `point_of(r)`.
std::vector<Table::Column> point_columns(const auto& study_or_results, const auto& point_of) {
  const auto place = [&study_or_results, point_of](std::size_t row) -> const Coordinates& {
    return study_or_results.points[point_of(row)].coordinates;
  };
  std::vector<Table::Column> columns{
      {"point", [point_of](std::size_t row) { return static_cast<std::int64_t>(point_of(row)); }},
      {"case", [place](std::size_t row) { return place(row).case_name; }}};
  for (std::size_t key = 0; key < study_or_results.swept_keys.size(); ++key) {
    columns.push_back({study_or_results.swept_keys[key],
                       [place, key](std::size_t row) { return cell_of(place(row).swept[key]); }});
  }
  return columns;
}

/// One row per point, measure and source. `results` must outlive the table.
Table results_table(const Results& results, const std::function<bool(const Row&)>& wanted = {});

}  // namespace crosspoint
