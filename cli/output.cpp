#include "cli/output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iostream>
#include <set>

#include "campaign/store/versions.hpp"
#include "cli/console.hpp"
#include "cli/interrupts.hpp"
#include "report/data_formats.hpp"
#include "report/text/overview.hpp"
#include "report/text/summary.hpp"
#include "scenario/measures.hpp"
#include "support/input_error.hpp"
#include "support/system/exclusive_file.hpp"

namespace crosspoint {
namespace {

/// The measures present in `results` that the options ask for.
std::vector<std::string> chosen_measures(const Results& results, const Options& options) {
  const bool headline = options.measures.empty() && options.format == Format::table;
  const std::vector<std::string> wanted = headline ? headline_measures(results) : options.measures;
  if (wanted.empty() || wanted == std::vector<std::string>{"all"}) {
    std::vector<std::string> all = distinct(results, &Row::measure);
    if (options.format == Format::table) {
      std::erase_if(all, names_a_limit);
    }
    return all;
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
  if (options.format == Format::table && options.measures.empty() && !options.tables) {
    write_overview(std::cout, results, measures);
  } else if (options.format == Format::table) {
    write_summary(std::cout, results, measures, options.measures.empty());
  } else {
    const std::set<std::string> kept(measures.begin(), measures.end());
    print_table(results_table(results, [&](const Row& row) { return kept.contains(row.measure); }),
                options.format);
  }
  std::cout.flush();
  std::ranges::for_each(all_warnings(results), log_warning);
  warn_of_versions(results);
}

void warn_of_versions(const Results& results) {
  std::cout.flush();
  std::ranges::for_each(version_warnings(results), log_warning);
}

void check_figure_file(const std::filesystem::path& path, FileKind kind, bool overwrite) {
  check_extension(path, kind);
  const DeferredInterrupts deferral;
  const ExclusiveFile file(path);
  constexpr std::size_t head_bytes = 200;  // Both kinds name their generator within these.
  std::string head(head_bytes, '\0');
  std::ifstream old(path);
  old.read(head.data(), head_bytes);
  const bool is_report = kind == FileKind::report;
  const char* const mark = is_report ? R"(content="Crosspoint")" : R"(class="Crosspoint")";
  if (old.gcount() > 0 && head.find(mark) == std::string::npos && !overwrite) {
    throw InputError({path},
                     fmt::format("the file is not {}; choose another name, or pass --overwrite",
                                 is_report ? "a report" : "one of Crosspoint's pictures"));
  }
}

void write_figure_file(const std::filesystem::path& path, const std::string& text) {
  const DeferredInterrupts deferral;
  ExclusiveFile(path).replace(text);
}

}  // namespace crosspoint
