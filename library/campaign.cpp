#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "campaign/runner.hpp"
#include "library/conversions.hpp"
#include "report/prose/sentences.hpp"
#include "report/text/tables.hpp"
#include "support/system/parallel.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// A model that fails because the run is being abandoned must leave no failed point behind.
OwnModel::Values solve_own(const OwnModel& own, const Scenario& scenario,
                           const std::stop_token& abandoned) {
  try {
    return own.solve(System(scenario));
  } catch (const std::exception&) {
    if (abandoned.stop_requested()) {
      throw Cancelled{};
    }
    throw;
  }
}

Model model_of(const OwnModel& own, const std::stop_token& abandoned) {
  return {.name = own.name,
          .accepts = takes_everything(),
          .assess =
              [own](const Scenario& scenario) {
                return own.fits(System(scenario)) ? Fit::approximate("is the user's")
                                                  : Fit::none("declines this system");
              },
          .solve =
              [own, abandoned](const Scenario& scenario) {
                Measurements values;
                for (const auto& [measure, value] : solve_own(own, scenario, abandoned)) {
                  values[measure_named(measure)] = value;
                }
                return prediction_of(std::move(values));
              },
          .may_change = true};
}

Results run_and_store(const Study& study, const Plan& plan, const Campaign::RunOptions& options) {
  std::vector<std::string> notices;
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& warning) { warnings.push_back(warning); };
  const auto note = [&](const std::string& notice) {
    notices.push_back(notice);
    if (options.on_notice) {
      options.on_notice(notice);
    }
  };
  std::ranges::for_each(report_on_files(study).notices, note);
  Runner runner(study, plan, {options.results_file, options.overwrite, note, warn});
  const auto report = [&](const RunProgress& progress) {
    if (options.on_progress) {
      options.on_progress({progress.points_done, progress.points, progress.ticks});
    }
  };
  const bool is_whole = runner.run({.stop = options.stop, .on_progress = report});
  runner.close();
  if (!is_whole && options.throws_when_stopped) {
    throw Stopped();
  }
  if (is_whole && !plan.simulate) {
    const Advice advice(study, plan, runner.results());
    std::ranges::for_each(advice.recommendations, note);
    std::ranges::for_each(advice.warnings, warn);
  }
  runner.results().notices = std::move(notices);
  runner.results().run_warnings = std::move(warnings);
  return std::move(runner.results());
}

}  // namespace

Campaign::Campaign(std::filesystem::path file) : file_(std::move(file)) {}

Campaign Campaign::from_text(std::string text) {
  Campaign campaign;
  campaign.text_ = std::move(text);
  return campaign;
}

std::string Campaign::scenario_text() const {
  return file_.empty() ? text_ : read_text_file(file_);
}

Campaign& Campaign::attach(const std::string& name, std::string bytes) {
  attachments_[name] = std::make_shared<const std::string>(std::move(bytes));
  return *this;
}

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
    const std::stop_token abandoned =
        options.throws_when_stopped ? options.stop : std::stop_token();
    const CancellationScope scope(abandoned);
    const Study study = parse_study(scenario_text(), file_, overrides_, attachments_);
    Plan plan = plan_for(study, simulate, models_);
    plan.threads = threads_.value_or(available_cores());
    plan.recompute = options.recompute;
    for (const OwnModel& own : own_models_) {
      add_own_model(plan, model_of(own, abandoned), {});
    }
    return Records(std::make_shared<Results>(run_and_store(study, plan, options)));
  });
}

Conclusion Campaign::search(const SearchOptions& options) const {
  if (!own_models_.empty()) {
    throw std::invalid_argument("a search takes the simulation and the built-in models only");
  }
  return with_standard_errors([&] {
    Document document = read_document(scenario_text(), file_, overrides_);
    document.attachments = attachments_;
    search_by(document, models_);
    const SearchResults results =
        crosspoint::search(std::move(document), file_,
                           {.threads = threads_.value_or(available_cores()),
                            .on_trial = options.on_trial,
                            .stop = options.stop});
    std::ostringstream text;
    write_search(text, results);
    FileReport report = report_on_files(results.study);
    return Conclusion{data_of(search_table(results)), text.str(), std::move(report.notices),
                      std::move(report.warnings)};
  });
}

}  // namespace crosspoint
