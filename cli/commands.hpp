#pragma once

#include <string>
#include <vector>

#include "cli/exit_code.hpp"

namespace crosspoint {

/// Carries out a command line, less the program's name. Errors are logged, not thrown.
ExitCode execute(const std::vector<std::string>& arguments);

}  // namespace crosspoint
