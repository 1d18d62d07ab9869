#include "crosspoint/cli/output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>
#include <set>

#include "crosspoint/cli/console.hpp"
#include "crosspoint/report/data_formats.hpp"
#include "crosspoint/report/listing.hpp"
#include "crosspoint/report/summary.hpp"
#include "crosspoint/scenario/input_error.hpp"
#include "crosspoint/scenario/measures.hpp"
#include "crosspoint/scenario/names.hpp"

namespace crosspoint {
namespace {

/// The measures present in `results` that the options ask for.
std::vector<std::string> chosen_measures(const Results& results, const Options& options) {
  std::vector<std::string> wanted = options.measures;
  std::vector<std::string> present = distinct(results, &Row::measure);
  if (wanted.empty() && options.format == Format::table) {
    wanted = results.measures;
    for (const std::string main : {"throughput", "delay"}) {
      if (results.measures.empty() && results.points.size() > 1 &&
          std::ranges::count(present, main) > 0) {
        wanted.push_back(main);
      }
    }
  }
  if (wanted.empty() || wanted == std::vector<std::string>{"all"}) {
    return present;
  }
  std::vector<std::string> chosen = matching_measures(results, wanted);
  for (const std::string& name : wanted) {
    if (std::ranges::count(chosen, name) == 0 && matching_measures(results, {name}).empty()) {
      log_warning(fmt::format("no point has the measure {}", name));
    }
  }
  return chosen;
}

}  // namespace

void print_table(const Table& table, Format format) {
  (format == Format::json ? write_json : write_csv)(std::cout, table);
}

void check_measures(const Options& options) {
  if (options.measures != std::vector<std::string>{"all"}) {
    for (const std::string& name : options.measures) {
      check_measure_name(name, {"--measures"});
    }
  }
}

void print_results(const Results& results, const Options& options) {
  const std::vector<std::string> measures = chosen_measures(results, options);
  if (options.format == Format::table) {
    write_summary(std::cout, results, measures);
  } else {
    const std::set<std::string> kept(measures.begin(), measures.end());
    print_table(results_table(results, [&](const Row& row) { return kept.contains(row.measure); }),
                options.format);
  }
  std::cout.flush();
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    for (const std::string& warning : point.warnings) {
      log_warning(describe_point(index, point.coordinates, results.swept_keys) + ": " + warning);
    }
  }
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
    if (options.format == Format::table) {
      write_listing(std::cout, topic);
    } else {
      print_table(topic.table(), options.format);
    }
  }
}

}  // namespace crosspoint
