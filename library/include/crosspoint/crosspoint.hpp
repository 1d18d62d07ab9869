// Crosspoint as a library. This header is its whole interface; docs/guides/library.md is its guide.
// Keys, measures and models go by the names of docs/reference/commands-and-keys.md. Bad input
// throws std::invalid_argument, whose message names the cause.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>

namespace crosspoint {

struct Results;
struct Scenario;

/// One point of a campaign, as a model sees it. It is valid only during the call that gets it.
class System {
 public:
  explicit System(const Scenario& scenario) : scenario_(&scenario) {}

  /// The value of a key or its default: the mean of a time, and infinity for `unbounded`. `index`
  /// chooses the processor or the module where the key can have a value for each.
  double number(const std::string& key, std::size_t index = 0) const;
  /// The value as a scenario file would spell it, without the quotes.
  std::string text(const std::string& key) const;
  /// The share of a processor's requests that goes to a module.
  double share(std::size_t processor, std::size_t module) const;
  /// All of those, a row per processor.
  std::vector<std::vector<double>> shares() const;

  /// One that stays valid after the call.
  System copy() const;

 private:
  const Scenario* scenario_;
  std::shared_ptr<const Scenario> owned_;
};

/// A model of your own. Both functions are called from several threads at once.
struct OwnModel {
  using Values = std::map<std::string, double>;

  std::string name;
  /// Gives values by measure. An infinite one means saturated, and a NaN not converged.
  std::function<Values(const System&)> solve;
  std::function<bool(const System&)> fits = [](const System&) { return true; };
};

/// What one source says of one measure at one point: a row of the CSV in docs/reference/results.md.
struct Record {
  std::size_t point = 0;
  std::string case_name;
  std::map<std::string, std::string> swept;
  std::string status;
  std::string measure;
  std::string source;
  std::optional<double> value;
  std::optional<double> half_width;
  std::optional<double> error;
  std::optional<double> error_half_width;
  std::string verdict;
};

/// A column of what `--format csv` prints.
struct DataColumn {
  using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;

  std::string name;
  std::vector<Cell> cells;
};
using DataTable = std::vector<DataColumn>;

/// What a search or a comparison has found.
struct Conclusion {
  DataTable table;
  std::string text;  ///< As the command prints it for people.
  std::vector<std::string> notices;
  std::vector<std::string> warnings;
};

/// The points of a campaign as curves along one axis, which is the load if that is swept.
struct Chart {
  struct Curve {
    std::string name;  ///< Empty if it is the only one.
    std::vector<std::size_t> points;
    std::vector<double> places;  ///< On the axis, rising.
  };

  std::string axis;  ///< A key or `case`. If it is empty, each point is a curve.
  std::vector<Curve> curves;
  std::vector<std::string> recommended;  ///< The models that are the best choice at some point.
};

/// Thrown by work that was stopped and returns nothing.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the work was stopped") {}
};

/// The results of a campaign.
class Records {
 public:
  explicit Records(std::shared_ptr<const Results> results);
  /// Reads a results file, also one that a campaign is writing.
  static Records load(const std::filesystem::path& file);

  std::size_t points() const;
  /// The points that are not done, because the run was stopped or is still going on.
  std::size_t pending() const;
  std::vector<Record> all() const;
  /// Whether all() would give nothing.
  bool empty() const;
  /// `source` is "simulation" or a model. Throws std::out_of_range if there is no such record.
  Record at(const std::string& measure, const std::string& source, std::size_t point = 0) const;
  /// Why points are imprecise, outdated or have the status `failed`, and any trouble with the file.
  std::vector<std::string> warnings() const;
  /// How the run has read its input files, and after solve() which model to believe.
  std::vector<std::string> notices() const;

  std::string title() const;
  /// The measures that print() shows.
  std::vector<std::string> headline() const;
  std::string unit(const std::string& measure) const;
  Chart chart() const;
  /// The rows of these measures, or of all. "delay_class_N" stands for every class.
  DataTable table(const std::vector<std::string>& measures = {}) const;
  /// The simulation's value in each replication: the point's columns, `measure`, `replication`
  /// and `value`.
  DataTable replications(const std::vector<std::string>& measures = {}) const;
  /// As `crosspoint compare`.
  Conclusion compare(const std::vector<std::string>& measures = {}) const;

  /// What `crosspoint run --tables` prints, and the warnings.
  void print(std::ostream& out) const;
  /// The same without `--tables`.
  void print_overview(std::ostream& out) const;
  /// Write a results file and a report. Each replaces `file` at once, or throws and leaves it.
  void save(const std::filesystem::path& file) const;
  void save_report(const std::filesystem::path& file) const;

 private:
  std::shared_ptr<const Results> results_;
};

/// A system, with what to vary and which models to judge. It is checked when it is run or solved.
class Campaign {
 public:
  /// How far a run has come. Points that it took over from its results file do not count.
  struct Progress {
    std::size_t points_done = 0;
    std::size_t points = 0;
    std::uint64_t ticks = 0;  ///< Simulated so far, summed over the replications.
  };

  struct RunOptions {
    /// As `-o`: points are stored there as they finish, and the run goes on from those it holds.
    std::filesystem::path results_file;
    bool overwrite = false;  ///< As `--overwrite`: start afresh, whatever the file holds.
    bool recompute = false;  ///< As `--recompute`: run outdated points again.
    /// Called on the caller's thread, about twenty times a second and after the last point.
    std::function<void(const Progress&)> on_progress;
    /// Ends the run early. It returns the finished points, and leaves the others pending.
    std::stop_token stop;
    /// Lets `stop` end the reading of input files too. A stopped run then stores its finished
    /// points as ever, but throws Stopped.
    bool throws_when_stopped = false;
    /// Gets each of Records::notices() as it comes, on the caller's thread.
    std::function<void(const std::string&)> on_notice;
  };

  struct SearchOptions {
    /// Gets a line for each measure of each trial, from any thread.
    std::function<void(const std::string&)> on_trial;
    std::stop_token stop;  ///< Makes the search throw Stopped.
  };

  Campaign() = default;
  /// Starts from a scenario file.
  explicit Campaign(std::filesystem::path file);
  /// Starts from the text of one. Its input files are relative to the working folder.
  static Campaign from_text(std::string text);

  /// Makes `bytes` the input file that the scenario calls `name`, without writing them anywhere.
  Campaign& attach(const std::string& name, std::string bytes);

  /// As `--set`: `value` is TOML or a bare word, and "sweep.KEY" takes a list or a range.
  Campaign& set(const std::string& key, const std::string& value);
  Campaign& set(const std::string& key, double value);

  /// Narrows the built-in models, which are all by default.
  Campaign& use_models(std::vector<std::string> names);
  Campaign& add_model(OwnModel model);
  /// By default, one per core.
  Campaign& use_threads(std::size_t threads);

  /// Simulates each point, solves the models that fit, and judges them.
  Records run() const;
  /// The models alone.
  Records solve() const;
  /// The same two with a results file, progress or a way to stop. They throw std::system_error if
  /// the file cannot be written at the end.
  Records run_with(const RunOptions& options) const;
  Records solve_with(const RunOptions& options) const;
  /// As `crosspoint search`, with use_models() for `--models`. It takes no model of your own.
  Conclusion search(const SearchOptions& options = {}) const;

 private:
  std::string scenario_text() const;
  Records execute(bool simulate, const RunOptions& options) const;

  std::filesystem::path file_;
  std::string text_;
  std::map<std::string, std::shared_ptr<const std::string>> attachments_;
  std::vector<std::string> overrides_;
  std::vector<std::string> models_{"all"};
  std::vector<OwnModel> own_models_;
  std::optional<std::size_t> threads_;
};

}  // namespace crosspoint
