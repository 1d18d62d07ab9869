#pragma once

#include <optional>
#include <string>
#include <vector>

#include "campaign/study.hpp"
#include "support/table.hpp"
#include "validation/profile.hpp"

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
};

/// How a simulation came to stop, which tells what other requests it would satisfy.
struct Stopping {
  double precision = 0;            ///< Asked for.
  double precision_reached = 0;    ///< See Outcome.
  std::uint64_t spent_budget = 0;  ///< The budget in ticks if that ended the run, else 0.
};

struct PointResult {
  enum class State { pending, done, failed };

  Coordinates coordinates;
  std::uint64_t seed = 0;
  double confidence = 0;
  double tolerance = 0;
  std::string engine;  ///< Empty, and the next three 0, where nothing was simulated.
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
  /// Of the program that simulated it, or else that solved its models. See versions.hpp.
  std::string version;

  bool simulated() const { return !engine.empty(); }

  /// Null when there is no such row.
  const Row* find(std::string_view measure, std::string_view source) const;
};

struct Results {
  std::string title;
  std::vector<std::string> swept_keys;
  std::vector<PointResult> points;
  std::vector<std::string> measures;  ///< Those that the study wants in its table, if it says.
  Provenance provenance;
  std::string program_version = CROSSPOINT_VERSION;  ///< That last wrote the file.

  std::size_t count(PointResult::State state) const;
};

std::string to_string(PointResult::State state);

/// Numbers stay numbers.
Cell cell_of(const Value& value);
Cell cell_of(const std::optional<double>& number);

/// The distinct values of one member of the rows, in order of appearance.
std::vector<std::string> distinct(const Results& results, std::string Row::*member);

/// The measures present that `wanted` names, in its order. "delay_class_N" stands for every class.
std::vector<std::string> matching_measures(const Results& results,
                                           const std::vector<std::string>& wanted);

/// Those that the study names; else throughput and delay for several points. Empty for all.
std::vector<std::string> headline_measures(const Results& results);

/// The warnings of all points, each with its point.
std::vector<std::string> all_warnings(const Results& results);

/// `point`, `case` and the swept keys, for a table whose row r belongs to point `point_of(r)`.
std::vector<Table::Column> point_columns(const Results& results,
                                         const std::function<std::size_t(std::size_t)>& point_of);
/// The same without results. `place_of` takes the number of a point.
std::vector<Table::Column> point_columns(
    const std::vector<std::string>& swept_keys,
    const std::function<std::size_t(std::size_t)>& point_of,
    const std::function<const Coordinates&(std::size_t)>& place_of);

/// One row per point, measure and source. `results` must outlive the table.
Table results_table(const Results& results, const std::function<bool(const Row&)>& wanted = {});

}  // namespace crosspoint
