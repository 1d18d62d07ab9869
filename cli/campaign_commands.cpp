#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <iostream>

#include "campaign/predictions/predictions_file.hpp"
#include "campaign/runner.hpp"
#include "campaign/store/results_file.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/examples.hpp"
#include "cli/interrupts.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "models/advice/advice.hpp"
#include "report/page/page.hpp"
#include "report/prose/sentences.hpp"
#include "report/text/tables.hpp"
#include "report/text/text_grid.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// The name of a file of predictions among the study's input files. The prefix keeps it apart from
/// the others, whose names are relative to the scenario.
std::string predictions_name(const std::string& file) {
  return "--predictions " + file;
}

void log_point(const Study& study, const Plan& plan, std::size_t index, const PointResult& result) {
  std::string text = describe_point(study, index);
  if (plan.simulate) {
    text +=
        fmt::format(": {} after {:.10g} + {:.10g}, {} replications, {}", result.rows.front().status,
                    result.warmup, result.length, result.replications, result.engine);
  }
  for (const Model& model : plan.models) {
    const Fit fit = model.fit(study.points[index].scenario);
    const char* const degree = fit.usable() ? "is approximate" : "does not fit";
    text += fit.degree == Fit::Degree::exact
                ? fmt::format("\n  {} is exact", model.name)
                : fmt::format("\n  {} {}: it {}", model.name, degree, fit.reason);
  }
  log_detail(text);
}

/// Returns false if an interrupt has stopped the run.
bool run_with_progress(Runner& runner, const Study& study, const Plan& plan, Ranks& ranks) {
  ProgressDisplay display(study);
  std::stop_source stop;
  RunHooks hooks{.stop = stop.get_token()};
  hooks.on_progress = [&](const RunProgress& progress) {
    display.show(progress);
    // A signal handler may not touch a stop_source, so the request is passed on from here.
    if (DeferredInterrupts::pending()) {
      stop.request_stop();
      display.log_estimates(progress);
    }
  };
  if (logs_details()) {
    hooks.on_point = std::bind_front(log_point, std::cref(study), std::cref(plan));
  }
  if (ranks.count() > 1) {
    hooks.delegate = [&ranks](Tasks& tasks) {
      const std::vector<std::size_t> done = ranks.dispatch(tasks);
      for (std::size_t rank = 1; rank < done.size(); ++rank) {
        log_detail(fmt::format("rank {} has done {} points", rank, done[rank]));
      }
    };
  }
  return runner.run(hooks);
}

/// Logs the reason and returns false if the results, which `subject` names, could not be stored.
bool store(Runner& runner, const char* subject) {
  try {
    runner.close();
    return true;
  } catch (const std::exception& error) {
    log_error(fmt::format("{} were not stored: {}", subject, error.what()));
    return false;
  }
}

void keep_after_interrupt(Runner& runner, const Options& options) {
  const Results& results = runner.results();
  const std::size_t done = results.count(PointResult::State::done);
  if (options.output.empty() && done > 0) {
    log_notice(fmt::format("{} of {} points were done; with -o they would have been kept", done,
                           results.points.size()));
  } else if (!options.output.empty() && store(runner, "the latest results")) {
    log_notice(fmt::format("{} of {} points are stored; the same command goes on from there", done,
                           results.points.size()));
  }
  warn_of_versions(results);
}

ExitCode check_verdicts(const Results& results) {
  std::vector<std::string> failures;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    for (const Row& row : results.points[index].rows) {
      if (!row.verdict.empty() && !row.has_verdict(Verdict::within)) {
        failures.push_back(fmt::format("{}: {} is {} on {}", describe_point(results, index),
                                       row.source, row.verdict, row.measure));
      }
    }
  }
  if (failures.empty()) {
    return ExitCode::done;
  }
  log_error(fmt::format("--check: {} of the verdicts {} not within; the first is at {}",
                        failures.size(), failures.size() == 1 ? "is" : "are", failures.front()));
  std::ranges::for_each(failures, log_detail);
  return ExitCode::check_failed;
}

/// Logs the points that have failed or are missing, and gives the exit code for the results.
ExitCode conclude(const Results& results, const Options& options) {
  const std::size_t failed = results.count(PointResult::State::failed);
  const std::size_t pending = results.count(PointResult::State::pending);
  if (failed > 0) {
    log_error(fmt::format("{} of {} points failed; the same run again retries them", failed,
                          results.points.size()));
  }
  if (pending > 0) {
    log_warning(fmt::format("{} of {} points are not done yet", pending, results.points.size()));
  }
  if ((options.check || options.command != Command::show) && failed + pending > 0) {
    return ExitCode::failed;
  }
  return options.check ? check_verdicts(results) : ExitCode::done;
}

/// Says which model to believe, since no simulation has judged them.
void advise(const Advice& advice, Format format) {
  for (const std::string& sentence : advice.recommendations) {
    if (format == Format::table) {
      write_wrapped(std::cout, sentence);
    } else {
      log_notice(sentence);
    }
  }
  std::cout.flush();
  std::ranges::for_each(advice.warnings, log_warning);
}

void check_run_options(const Options& options) {
  for (const std::string& assignment : options.overrides) {
    if (assignment.starts_with("search.")) {
      throw InputError({"--set"}, assignment + " has an effect only on crosspoint search");
    }
  }
  if (const auto complaint = misleading_extension(options.output, FileKind::results)) {
    log_warning(options.output.string() + ": " + *complaint);
  }
  if (options.report.empty()) {
    return;
  }
  if (!options.output.empty() &&
      weakly_canonical(absolute(options.report)) == weakly_canonical(absolute(options.output))) {
    throw InputError("-o and --report name the same file");
  }
  check_figure_file(options.report, FileKind::report, options.overwrite);
}

}  // namespace

Study study_of(const Options& options) {
  const GivenScenario given = given_scenario(options);
  Study study = parse_study(given.text, given.file, options.overrides, given.attachments);
  for (const std::string& file : options.predictions) {
    study.provenance.input_files[predictions_name(file)] = read_text_file(file, largest_table_mib);
  }
  return study;
}

Plan make_plan(const Options& options, const Study& study) {
  Plan plan = plan_for(study, options.command == Command::run, options.models);
  plan.engine = options.engine;
  plan.threads = options.threads;
  plan.recompute = options.recompute;
  for (const std::string& file : options.predictions) {
    const std::string& text = study.provenance.input_files.at(predictions_name(file));
    for (Model& model : parse_predictions(text, file, study)) {
      add_own_model(plan, std::move(model), {file});
    }
  }
  check_plan(study, plan);
  // Costs and bounds alone are an answer, but give --check no verdict.
  std::vector<Model> answering = plan.models;
  if (options.check) {
    std::erase_if(answering, [](const Model& model) { return model.role == Model::Role::informs; });
  }
  if ((options.check || !plan.simulate) && sources_of(study, {false, answering}).empty()) {
    const std::string nearest = nearest_models(answering, study.points.front().scenario);
    throw InputError(fmt::format("there is no model to {}{}{}", plan.simulate ? "check" : "solve",
                                 nearest.empty() ? "" : ". ", nearest));
  }
  return plan;
}

ExitCode run_campaign(const Options& options, Ranks& ranks) {
  check_run_options(options);
  const Study study = study_of(options);
  const Plan plan = make_plan(options, study);
  const FileReport files = report_on_files(study);
  std::ranges::for_each(files.notices, log_notice);
  if (options.dry_run) {
    std::ranges::for_each(files.warnings, log_warning);
    print_as(options.format, write_preview, preview_table, study, plan);
    return ExitCode::done;
  }
  ranks.enlist(study, plan);
  std::optional<DeferredInterrupts> deferral;
  if (!options.output.empty()) {
    deferral.emplace();
  }
  Runner runner(study, plan, {options.output, options.overwrite, log_notice, log_warning});
  if (!deferral) {
    deferral.emplace();  // From here on there are estimates to print.
  }
  const Results& results = runner.results();
  if (!run_with_progress(runner, study, plan, ranks)) {
    keep_after_interrupt(runner, options);
    deferral.reset();  // Ends the program, without waiting for the points of other ranks.
    return ExitCode::interrupted;
  }
  // The results are stored and printed side by side; if one of the two fails, the other keeps them.
  auto storing = std::async(std::launch::async, [&] {
    const bool stored = store(runner, "the results");
    deferral.reset();
    return stored;
  });
  print_results(results, options);
  const bool stored = storing.get();
  if (!plan.simulate) {
    advise({study, plan, results}, options.format);
  }
  if (!options.report.empty()) {
    write_figure_file(options.report, report_page(results, &study));
  }
  const ExitCode code = conclude(results, options);
  return stored ? code : ExitCode::failed;
}

ExitCode show(const Options& options) {
  const Results results = read_results(options.argument);
  if (options.check && std::ranges::all_of(distinct(results, &Row::verdict), &std::string::empty)) {
    throw InputError({options.argument}, "there is no verdict to check in this file");
  }
  print_results(results, options);
  return conclude(results, options);
}

}  // namespace crosspoint
