#include "crosspoint/cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "crosspoint/campaign/results_file.hpp"
#include "crosspoint/campaign/runner.hpp"
#include "crosspoint/cli/console.hpp"
#include "crosspoint/cli/destination.hpp"
#include "crosspoint/cli/output.hpp"
#include "crosspoint/models/catalogue.hpp"
#include "crosspoint/report/event_table.hpp"
#include "crosspoint/scenario/input_error.hpp"
#include "crosspoint/sim/event_log.hpp"
#include "crosspoint/sim/ticks.hpp"
#include "crosspoint/sim/vector/vector_engine.hpp"

namespace crosspoint {
namespace {

std::vector<Model> chosen_models(const std::vector<std::string>& names, const Study& study) {
  if (names.size() == 1 && (names.front() == "all" || names.front() == "none")) {
    return names.front() == "all" ? all_models() : std::vector<Model>{};
  }
  std::vector<Model> models;
  for (const std::string& name : names) {
    const Model& model = model_named(name);
    if (sources_of(study, {false, {model}}).empty()) {
      throw InputError(fmt::format("the model {} fits no point: it {}", model.name,
                                   model.fit(study.points.front().scenario).reason));
    }
    if (std::ranges::count(models, model.name, &Model::name) == 0) {
      models.push_back(model);
    }
  }
  return models;
}

Plan make_plan(const Options& options, const Study& study) {
  Plan plan{options.command == Command::run, chosen_models(options.models, study), options.engine,
            options.threads};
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

Results run_with_progress(const Study& study, Plan plan) {
  ProgressBar bar(study.points.size());
  plan.on_progress = [&](std::uint64_t cycles) { bar.add_cycles(cycles); };
  plan.on_point = [&](std::size_t index, const PointResult& result) {
    bar.add_point();
    log_point(study, plan, index, result);
  };
  return run_study(study, plan);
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

Study study_of(const Options& options) {
  if (options.argument.empty() && options.overrides.empty()) {
    throw InputError(
        "give a scenario file, such as data/examples/switches.toml, or its keys with --set");
  }
  return load_study(options.argument, options.overrides);
}

ExitCode trace(const Options& options) {
  const Study study = study_of(options);
  if (options.point.value_or(study.points.size() == 1 ? 0 : SIZE_MAX) >= study.points.size()) {
    throw InputError(fmt::format("trace follows one point; choose it with --point, from 0 to {}",
                                 study.points.size() - 1));
  }
  const Scenario& scenario = study.points[options.point.value_or(0)].scenario;
  if (!scenario.network.clocked()) {
    throw InputError("trace goes cycle by cycle, so it needs a clocked system");
  }
  const Ticks run(scenario);
  const std::uint64_t cycles =
      options.cycles.value_or(run.length ? run.warmup.value_or(0) + *run.length : 100);
  const Shape shape = scenario.shape();
  if (const std::uint64_t most = 10'000'000 / shape.lines(0, shape.stages()); cycles > most) {
    throw InputError(fmt::format(
        "{} cycles are too many to trace; --cycles takes up to {} for this network", cycles, most));
  }
  print_table(event_table(log_events(scenario, static_cast<Cycle>(cycles))), options.format);
  return ExitCode::done;
}

ExitCode run(const Options& options) {
  const Study study = study_of(options);
  const Plan plan = make_plan(options, study);
  const Destination destination(options, study, sources_of(study, plan));
  const Results results = run_with_progress(study, plan);
  // Whichever of the two fails, the other keeps the results.
  const bool stored = destination.store(results);
  print_results(results, options);
  if (!stored) {
    return ExitCode::failed;
  }
  return options.check ? check_verdicts(results) : ExitCode::done;
}

ExitCode show(const Options& options) {
  const Results results = read_results(options.argument);
  if (options.check && std::ranges::all_of(distinct(results, &Row::verdict), &std::string::empty)) {
    throw InputError({options.argument}, "there is no verdict to check in this file");
  }
  print_results(results, options);
  return options.check ? check_verdicts(results) : ExitCode::done;
}

ExitCode dispatch(const Options& options) {
  set_verbosity(options.verbosity);
  check_measures(options);
  if (!options.vector_target.empty()) {
    use_vector_target(options.vector_target);
  }
  switch (options.command) {
    case Command::run:
    case Command::solve:
      return run(options);
    case Command::trace:
      return trace(options);
    case Command::show:
      return show(options);
    case Command::list:
      print_topics(options);
      break;
    case Command::help:
      std::cout << usage() << '\n';
      break;
    case Command::version:
      std::cout << "crosspoint " CROSSPOINT_VERSION "\n";
      break;
  }
  return ExitCode::done;
}

}  // namespace

ExitCode execute(const std::vector<std::string>& arguments) {
  try {
    const ExitCode code = dispatch(parse_options(arguments));
    if (!std::cout.flush()) {
      throw std::runtime_error("cannot write to standard output");
    }
    return code;
  } catch (const InputError& error) {
    log_error(error.what());
    return ExitCode::bad_input;
  } catch (const std::bad_alloc&) {
    log_error("out of memory; try fewer threads, replications or processors");
  } catch (const std::exception& error) {
    log_error(error.what());
  }
  return ExitCode::failed;
}

}  // namespace crosspoint
