#include "cli/campaign_commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <iostream>

#include "campaign/predictions/predictions_file.hpp"
#include "campaign/runner.hpp"
#include "campaign/store/results_file.hpp"
#include "cli/checkpoint.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "cli/page_file.hpp"
#include "report/prose/advice.hpp"
#include "report/text/preview.hpp"
#include "report/text/text_grid.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// Among the study's input files, whose other names are relative to the scenario.
std::string predictions_name(const std::string& file) {
  return "--predictions " + file;
}

void log_point(const Study& study, const Plan& plan, std::size_t index, const PointResult& result) {
  std::string text = describe_point(index, result.coordinates, study.swept_keys);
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

Results run_with_progress(const Study& study, Plan plan, Checkpoint& checkpoint, Ranks& ranks) {
  Results start = checkpoint.load(study, plan);
  ProgressBar bar(start.count(PointResult::State::pending));
  plan.on_progress = [&](std::uint64_t cycles) { bar.add_cycles(cycles); };
  plan.on_point = [&](std::size_t index, const PointResult& result) {
    bar.add_point();
    checkpoint.note_change();
    if (logs_details()) {
      log_point(study, plan, index, result);
    }
  };
  plan.on_beat = [&](const Results& results) { checkpoint.beat(results); };
  if (ranks.count() > 1) {
    plan.delegate = [&](Tasks& tasks) {
      const std::vector<std::size_t> done = ranks.dispatch(tasks);
      for (std::size_t rank = 1; rank < done.size(); ++rank) {
        log_detail(fmt::format("rank {} has done {} points", rank, done[rank]));
      }
    };
  }
  return run_study(study, plan, std::move(start));
}

ExitCode check_verdicts(const Results& results) {
  std::vector<std::string> failures;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    for (const Row& row : point.rows) {
      if (!row.verdict.empty() && row.verdict != "within") {
        failures.push_back(fmt::format("{}: {} is {} on {}",
                                       describe_point(index, point.coordinates, results.swept_keys),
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

/// For results that have been printed.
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

/// Without a simulation to judge them, the models need a word on which to believe.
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

void preview(const Study& study, const Plan& plan, Format format) {
  if (format == Format::table) {
    write_preview(std::cout, study, plan);
  } else {
    print_table(preview_table(study, plan), format);
  }
}

void check_run_options(const Options& options) {
  for (const std::string& assignment : options.overrides) {
    if (assignment.starts_with("search.")) {
      throw InputError({"--set"}, assignment + " has an effect only on crosspoint search");
    }
  }
  if (options.report.empty()) {
    return;
  }
  if (!options.output.empty() &&
      weakly_canonical(absolute(options.report)) == weakly_canonical(absolute(options.output))) {
    throw InputError("-o and --report name the same file");
  }
  check_page_file(options.report, options.overwrite);
}

}  // namespace

void check_scenario_given(const Options& options) {
  if (options.argument.empty() && options.overrides.empty()) {
    throw InputError(
        "give a scenario file, or its keys with --set; `crosspoint example switches` prints one");
  }
}

Study study_of(const Options& options) {
  check_scenario_given(options);
  Study study = load_study(options.argument, options.overrides);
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
  // Costs and bounds alone are an answer only if they were asked for by name.
  std::vector<Model> answering = plan.models;
  if (options.check || options.models.front() == "all") {
    std::erase_if(answering, [](const Model& model) { return model.role == Model::Role::informs; });
  }
  if ((options.check || !plan.simulate) && sources_of(study, {false, answering}).empty()) {
    std::string message = fmt::format("there is no model to {}", plan.simulate ? "check" : "solve");
    for (const Model& model : answering) {
      message +=
          fmt::format("\n  {} {}", model.name, model.fit(study.points.front().scenario).reason);
    }
    throw InputError(message);
  }
  return plan;
}

ExitCode run_campaign(const Options& options, Ranks& ranks) {
  check_run_options(options);
  const Study study = study_of(options);
  const Plan plan = make_plan(options, study);
  if (options.dry_run) {
    preview(study, plan, options.format);
    return ExitCode::done;
  }
  ranks.enlist(study, plan);
  Checkpoint checkpoint(options);
  const Results results = run_with_progress(study, plan, checkpoint, ranks);
  // Side by side; and whichever fails, the other keeps the results.
  auto storing = std::async(std::launch::async, [&] { return checkpoint.close(results); });
  print_results(results, options);
  const bool stored = storing.get();
  if (!plan.simulate) {
    advise({study, plan, results}, options.format);
  }
  if (!options.report.empty()) {
    write_page_file(options.report, results);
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
