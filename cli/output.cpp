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
#include "report/page/page.hpp"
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
  if (options.format == Format::table) {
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

void check_page_file(const std::filesystem::path& path, bool overwrite) {
  const DeferredInterrupts deferral;
  const ExclusiveFile file(path);
  constexpr std::size_t head_bytes = 200;  // A report names its generator within these.
  std::string head(head_bytes, '\0');
  std::ifstream old(path);
  old.read(head.data(), head_bytes);
  if (old.gcount() > 0 && head.find(R"(content="Crosspoint")") == std::string::npos && !overwrite) {
    throw InputError({path}, "the file is not a report; choose another name, or pass --overwrite");
  }
}

void write_page_file(const std::filesystem::path& path, const Results& results) {
  const std::string page = report_page(results);
  const DeferredInterrupts deferral;
  ExclusiveFile(path).replace(page);
}

}  // namespace crosspoint
