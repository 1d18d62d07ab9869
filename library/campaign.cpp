#include <fmt/format.h>

#include "campaign/runner.hpp"
#include "crosspoint/crosspoint.hpp"
#include "library/errors.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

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
