// Standard output, in the format that the options ask for.
#pragma once

#include "campaign/results/results.hpp"
#include "cli/options.hpp"

namespace crosspoint {

/// As JSON, or else as CSV.
void print_table(const Table& table, Format format);

/// Throws InputError if `--measures` names one that does not exist.
void check_measures(const Options& options);

/// Also logs the warnings that the points carry.
void print_results(const Results& results, const Options& options);

/// Logs a warning if some points come from a version whose results differ.
void warn_of_versions(const Results& results);

void print_example(const std::string& name);

void print_topics(const Options& options);

}  // namespace crosspoint
