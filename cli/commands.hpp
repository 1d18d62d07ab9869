#pragma once

#include <string>
#include <vector>

#include "cli/syntax.hpp"

namespace crosspoint {

/// Carries out a command line, given without the program's name. Errors are logged, not thrown.
ExitCode execute(const std::vector<std::string>& arguments);

}  // namespace crosspoint
