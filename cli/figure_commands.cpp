// The commands that write a page or a picture.
#include <fmt/format.h>

#include <iostream>

#include "campaign/runner.hpp"
#include "campaign/store/results_file.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "report/page/page.hpp"
#include "report/picture/picture.hpp"

namespace crosspoint {
namespace {

void check_output(const Options& options, FileKind kind) {
  if (options.output.empty()) {
    return;
  }
  if (exists(options.output) && std::filesystem::exists(options.argument) &&
      equivalent(options.output, options.argument)) {
    throw InputError({options.output}, "the output would replace the file that it is made from");
  }
  check_figure_file(options.output, kind, options.overwrite);
}

void deliver(const std::string& text, const Options& options) {
  if (options.output.empty()) {
    std::cout << text;
  } else {
    write_figure_file(options.output, text);
  }
}

std::size_t point_to_draw(const auto& study_or_results, const Options& options,
                          std::size_t by_default) {
  const std::size_t last = study_or_results.points.size() - 1;
  if (options.point > last) {
    throw InputError(
        fmt::format("--point {} does not exist; the points are 0 to {}", *options.point, last));
  }
  if (!options.point && last > 0) {
    log_notice(fmt::format("drawing {}; --point chooses another",
                           describe_point(study_or_results, by_default)));
  }
  return options.point.value_or(by_default);
}

/// The models say how busy the network is. A sweep mostly ends at its highest load.
std::string picture_of_scenario(const Options& options) {
  Study study = study_of(options);
  study.points = {study.points[point_to_draw(study, options, study.points.size() - 1)]};
  std::ranges::for_each(report_on_files(study).notices, log_notice);
  const Results results = run_study(study, plan_for(study, false, {"all"}));
  std::ranges::for_each(results.points.front().warnings, log_warning);
  return picture_of(results, 0, &study);
}

std::string picture_of_results(const Options& options) {
  if (!options.overrides.empty()) {
    throw InputError("--set has no effect on stored results");
  }
  const Results results = read_results(options.argument);
  warn_of_versions(results);
  std::size_t last_done = results.points.size() - 1;
  while (last_done > 0 && results.points[last_done].rows.empty()) {
    --last_done;
  }
  const std::size_t point = point_to_draw(results, options, last_done);
  std::ranges::for_each(results.points[point].warnings, log_warning);
  return picture_of(results, point);
}

}  // namespace

void report(const Options& options) {
  check_output(options, FileKind::report);
  const Results results = read_results(options.argument);
  warn_of_versions(results);
  deliver(report_page(results), options);
}

void draw(const Options& options) {
  check_output(options, FileKind::picture);
  deliver(looks_like_results(options.argument) ? picture_of_results(options)
                                               : picture_of_scenario(options),
          options);
}

}  // namespace crosspoint
