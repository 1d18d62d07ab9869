// The scenario that a command is given, and the examples that are shipped inside the program.
#pragma once

#include "campaign/study.hpp"
#include "cli/options.hpp"

namespace crosspoint {

struct GivenScenario {
  std::string file;  ///< Empty if --set says everything.
  std::string text;
  Attachments attachments;  ///< The input files of an example.
};

/// From the file or from --example. Throws InputError if there is neither, and no --set.
GivenScenario given_scenario(const Options& options);

/// The command `example`.
void write_example(const Options& options);

}  // namespace crosspoint
