#include "crosspoint/crosspoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "campaign/runner.hpp"
#include "campaign/store/results_file.hpp"
#include "campaign/store/versions.hpp"
#include "report/page/page.hpp"
#include "report/text/summary.hpp"
#include "scenario/keys/domains.hpp"
#include "scenario/keys/keys.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/input_error.hpp"
#include "support/system/exclusive_file.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

/// Calls `work`, and turns InputError into the standard exception that the header promises.
auto with_standard_errors(const auto& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

Value value_of(const std::string& name, const Scenario& scenario) {
  const Key& key = *with_standard_errors([&] { return &key_named(name, {}); });
  if (!key.applies.holds(scenario) || (parameter_key(name) != nullptr && !key.departs(scenario))) {
    throw std::invalid_argument(
        fmt::format("{} has no value in this system; it applies {}", name, key.applies.text));
  }
  return name == "memories.count" ? Value{static_cast<std::int64_t>(scenario.module_count())}
                                  : key.field.get(scenario);
}

Record record_of(const Results& results, std::size_t point, const Row& row) {
  const Coordinates& place = results.points[point].coordinates;
  Record record{.point = point, .case_name = place.case_name};
  for (std::size_t key = 0; key < results.swept_keys.size(); ++key) {
    record.swept[results.swept_keys[key]] = to_label(place.swept[key]);
  }
  for_each_row_column([&](const char* /*name*/, auto field) { field(record) = field(row); });
  return record;
}

Model model_of(const OwnModel& own) {
  return {.name = own.name,
          .accepts = takes_everything(),
          .assess =
              [own](const Scenario& scenario) {
                return own.fits(System(scenario)) ? Fit::approximate("is the user's")
                                                  : Fit::none("declines this system");
              },
          .solve =
              [own](const Scenario& scenario) {
                Measurements values;
                for (const auto& [measure, value] : own.solve(System(scenario))) {
                  values[measure_named(measure)] = value;
                }
                return prediction_of(std::move(values));
              },
          .may_change = true};
}

Results run_and_store(const Study& study, const Plan& plan, const Campaign::RunOptions& options) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& warning) { warnings.push_back(warning); };
  Runner runner(study, plan,
                {.file = options.results_file, .overwrite = options.overwrite, .on_warning = warn});
  const auto report = [&](const RunProgress& progress) {
    if (options.on_progress) {
      options.on_progress({progress.points_done, progress.points, progress.ticks});
    }
  };
  runner.run({.stop = options.stop, .on_progress = report});
  runner.close();
  runner.results().file_warnings = std::move(warnings);
  return std::move(runner.results());
}

}  // namespace

double System::number(const std::string& key, std::size_t index) const {
  const Value whole = value_of(key, *scenario_);
  const Value& value = whole.list() != nullptr ? whole.list()->at(index) : whole;
  if (const auto number = value.number()) {
    return *number;
  }
  if (const auto time = times().read(value)) {
    return time->mean();
  }
  if (to_label(value) == "unbounded" || to_label(value) == "unlimited") {
    return HUGE_VAL;
  }
  throw std::invalid_argument(fmt::format("{} = {} is not a number", key, to_toml(value)));
}

std::string System::text(const std::string& key) const {
  return to_label(value_of(key, *scenario_));
}

double System::share(std::size_t processor, std::size_t module) const {
  if (processor >= scenario_->processors.count || module >= scenario_->module_count()) {
    throw std::out_of_range(
        fmt::format("there is no path from processor {} to module {}", processor, module));
  }
  return traffic_matrix(*scenario_)->probability(processor, module);
}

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

Campaign::Campaign(std::filesystem::path file) : file_(std::move(file)) {}

Campaign& Campaign::set(const std::string& key, const std::string& value) {
  overrides_.push_back(fmt::format("{}={}", key, value));
  return *this;
}

Campaign& Campaign::set(const std::string& key, double value) {
  return set(key, fmt::format("{}", value));
}

Campaign& Campaign::use_models(std::vector<std::string> names) {
  models_ = std::move(names);
  return *this;
}

Campaign& Campaign::add_model(OwnModel model) {
  if (!model.solve || !model.fits) {
    throw std::invalid_argument(fmt::format("the model {} lacks a function", model.name));
  }
  own_models_.push_back(std::move(model));
  return *this;
}

Campaign& Campaign::use_threads(std::size_t threads) {
  if (threads < 1 || threads > most_threads) {
    throw std::invalid_argument(fmt::format("a campaign takes 1 to {} threads", most_threads));
  }
  threads_ = threads;
  return *this;
}

Records Campaign::run() const {
  return run_with({});
}

Records Campaign::solve() const {
  return solve_with({});
}

Records Campaign::run_with(const RunOptions& options) const {
  return execute(true, options);
}

Records Campaign::solve_with(const RunOptions& options) const {
  return execute(false, options);
}

Records Campaign::execute(bool simulate, const RunOptions& options) const {
  if (options.results_file.empty() && options.overwrite) {
    throw std::invalid_argument("overwrite has no effect without a results_file");
  }
  if (options.recompute && (options.results_file.empty() || options.overwrite)) {
    throw std::invalid_argument(
        "recompute has an effect only with a results_file, and without overwrite");
  }
  return with_standard_errors([&] {
    const Study study = load_study(file_, overrides_);
    Plan plan = plan_for(study, simulate, models_);
    plan.threads = threads_.value_or(available_cores());
    plan.recompute = options.recompute;
    for (const OwnModel& own : own_models_) {
      add_own_model(plan, model_of(own), {});
    }
    return Records(std::make_shared<Results>(run_and_store(study, plan, options)));
  });
}

}  // namespace crosspoint
