#include "cli/commands.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "campaign/papers/shipped.hpp"
#include "campaign/store/results_file.hpp"
#include "cli/console.hpp"
#include "cli/examples.hpp"
#include "cli/interrupts.hpp"
#include "cli/output.hpp"
#include "cli/share.hpp"
#include "cli/syntax.hpp"
#include "report/listing.hpp"
#include "report/text/tables.hpp"
#include "scenario/booksim/import.hpp"
#include "sim/clocked/event_log.hpp"
#include "sim/ticks.hpp"
#include "sim/vector/vector_engine.hpp"
#include "support/names.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// For the commands whose output has no warnings of points.
void log_file_report(const FileReport& report) {
  std::ranges::for_each(report.notices, log_notice);
  std::ranges::for_each(report.warnings, log_warning);
}

void trace(const Options& options) {
  const Study study = study_of(options);
  constexpr std::uint64_t default_cycles = 100;
  constexpr std::uint64_t most_queue_cycles = 10'000'000;
  if (options.point ? *options.point >= study.points.size() : study.points.size() > 1) {
    throw InputError(fmt::format("trace follows one point; choose it with --point, from 0 to {}",
                                 study.points.size() - 1));
  }
  const Scenario& scenario = study.points[options.point.value_or(0)].scenario;
  if (!scenario.network.clocked()) {
    throw InputError("trace goes cycle by cycle, so it needs a clocked system");
  }
  const Ticks run(scenario);
  const std::uint64_t cycles =
      options.cycles.value_or(run.length ? run.warmup.value_or(0) + *run.length : default_cycles);
  if (const std::uint64_t most = most_queue_cycles / scenario.census().ports(); cycles > most) {
    throw InputError(fmt::format(
        "{} cycles are too many to trace; --cycles takes up to {} for this network", cycles, most));
  }
  log_file_report(scenario.traffic.report);
  print_table(event_table(log_events(scenario, static_cast<Cycle>(cycles))), options.format);
}

void search(const Options& options) {
  const auto [file, text, attachments] = given_scenario(options);
  Document document = read_document(text, file, options.overrides);
  document.attachments = attachments;
  search_by(document, options.models);
  const SearchResults results =
      crosspoint::search(document, file, {options.engine, options.threads, log_detail});
  log_file_report(report_on_files(results.study));
  print_as(options.format, write_search, search_table, results);
}

void compare(const Options& options) {
  const Results results = read_results(options.argument);
  print_as(options.format, write_comparison, comparison_table, results,
           measures_to_compare(results, options.measures, {options.argument}));
  warn_of_versions(results);
}

ExitCode reproduce(const Options& options) {
  std::vector<PublishedFigure> figures;
  if (options.argument.empty()) {
    for (const auto& [name, text] : shipped_figures()) {
      std::ranges::move(parse_figures(text, std::string(name)), std::back_inserter(figures));
    }
  } else {
    figures = parse_figures(read_text_file(options.argument), options.argument);
  }
  const std::vector<Reproduction> all = crosspoint::reproduce(figures, options.threads);
  print_as(options.format, write_reproduction, reproduction_table, all);
  for (const auto& [figure, model, simulation, mark, failed] : all) {
    if (failed) {
      log_error(fmt::format("{}, {}, {}: what is computed for {} is not what its entry expects",
                            figure.citation, figure.where, figure.name, figure.printed));
    }
  }
  return std::ranges::any_of(all, &Reproduction::failed) ? ExitCode::check_failed : ExitCode::done;
}

void import_file(const Options& options) {
  const Imported imported =
      import_booksim(read_text_file(options.argument), options.argument, options.overrides);
  std::ranges::for_each(imported.warnings, log_warning);
  std::cout << imported.scenario;
}

void print_topics(const Options& options) {
  std::vector<Topic> topics = all_topics();
  if (!options.argument.empty()) {
    std::erase_if(topics, [&](const Topic& topic) { return topic.name != options.argument; });
  }
  if (topics.empty() || (topics.size() > 1 && options.format != Format::table)) {
    throw InputError(fmt::format("{} takes one of the topics {}",
                                 topics.empty() ? "list" : "list with --format",
                                 alternatives(names_of(all_topics()))));
  }
  for (const Topic& topic : topics) {
    print_as(
        options.format, write_listing, [](const Topic& each) { return each.table(); }, topic);
  }
}

bool reader_has_gone() {
  pollfd output{STDOUT_FILENO, POLLOUT, 0};
  return poll(&output, 1, 0) > 0 && (output.revents & POLLERR) != 0;
}

/// The checks that can fail on one machine and not on another. They wait until MPI has started, so
/// that a rank can tell the leader.
void prepare(const Options& options, const Ranks& ranks) {
  ranks.check_thread_support();
  if (!options.vector_target.empty()) {
    use_vector_target(options.vector_target);
  }
}

ExitCode dispatch(const Options& options, Ranks& ranks) {
  switch (options.command) {
    case Command::run:
    case Command::solve:
      return run_campaign(options, ranks);
    case Command::show:
      return show(options);
    case Command::reproduce:
      return reproduce(options);
    case Command::search:
      search(options);
      break;
    case Command::compare:
      compare(options);
      break;
    case Command::report:
      report(options);
      break;
    case Command::draw:
      draw(options);
      break;
    case Command::trace:
      trace(options);
      break;
    case Command::import_file:
      import_file(options);
      break;
    case Command::list:
      print_topics(options);
      break;
    case Command::example:
      write_example(options);
      break;
    case Command::help:
      std::cout << usage(options.argument) << '\n';
      break;
    case Command::version:
      std::cout << "crosspoint " CROSSPOINT_VERSION "\n";
      break;
  }
  return ExitCode::done;
}

/// The work of every rank but the leader. It prints nothing, and tells the leader of any fault.
void assist(const Options& options, Ranks& ranks) {
  // A launcher kills all ranks when one leaves, and the first needs time to store the results.
  delay_interrupts(std::chrono::minutes(1));
  Study study;
  Plan plan;
  try {
    prepare(options, ranks);
    study = study_of(options);
    plan = make_plan(options, study);
  } catch (const std::exception& error) {
    ranks.decline(error.what());
    return;
  }
  ranks.assist(study, plan);
}

ExitCode lead(const Options& options, Ranks& ranks) {
  prepare(options, ranks);
  const ExitCode code = dispatch(options, ranks);
  if (!std::cout.flush() && !reader_has_gone()) {
    throw std::runtime_error("cannot write to standard output");
  }
  return code;
}

}  // namespace

ExitCode execute(const std::vector<std::string>& arguments) {
  // The ranks outlive the logging of an error, because their destructor waits for other processes.
  std::optional<Ranks> ranks;
  try {
    Options options = parse_options(arguments);
    set_verbosity(options.verbosity);
    check_measures(options);
    const Launch launch = read_launch();
    ranks.emplace(decide_on_mpi(options, launch));
    take_share(options, launch, *ranks);
    if (ranks->leads()) {
      return lead(options, *ranks);
    }
    assist(options, *ranks);
    return ExitCode::done;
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
