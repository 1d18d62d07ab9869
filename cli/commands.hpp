#pragma once

#include <string>
#include <vector>

#include "campaign/mpi/ranks.hpp"
#include "cli/options.hpp"

namespace crosspoint {

/// Carries out a command line, given without the program's name. Errors are logged, not thrown.
ExitCode execute(const std::vector<std::string>& arguments);

// The commands that run a study or print a stored one have a file of their own.

Study study_of(const Options& options);
Plan make_plan(const Options& options, const Study& study);

/// The commands `run` and `solve`.
ExitCode run_campaign(const Options& options, Ranks& ranks);
ExitCode show(const Options& options);

// So have those that write a page or a picture.

void report(const Options& options);
void draw(const Options& options);

}  // namespace crosspoint
