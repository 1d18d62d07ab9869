// What the commands write: standard output in the format that the options ask for, and reports.
#pragma once

#include <iostream>

#include "campaign/results/results.hpp"
#include "cli/options.hpp"
#include "report/file_names.hpp"

namespace crosspoint {

/// Prints a table as JSON if that is the format, and else as CSV.
void print_table(const Table& table, Format format);

/// Prints `data` through `write` for people, or through `tabulate` as CSV or JSON.
void print_as(Format format, const auto& write, const auto& tabulate, const auto&... data) {
  if (format == Format::table) {
    write(std::cout, data...);
  } else {
    print_table(tabulate(data...), format);
  }
}

/// Throws InputError if `--measures` names one that does not exist.
void check_measures(const Options& options);

/// Prints the results, and logs the warnings that the points carry.
void print_results(const Results& results, const Options& options);

/// Logs a warning if some points come from a version whose results differ.
void warn_of_versions(const Results& results);

/// Throws InputError if a report or a picture cannot be written there, would have a misleading
/// name, or would replace something of another kind.
void check_figure_file(const std::filesystem::path& path, FileKind kind, bool overwrite);

void write_figure_file(const std::filesystem::path& path, const std::string& text);

}  // namespace crosspoint
