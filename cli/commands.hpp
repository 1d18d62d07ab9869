#pragma once

#include <string>
#include <vector>

namespace crosspoint {

enum class ExitCode { done = 0, failed = 1, bad_input = 2, check_failed = 3, interrupted = 130 };

/// Carries out a command line, less the program's name. Errors are logged, not thrown.
ExitCode execute(const std::vector<std::string>& arguments);

}  // namespace crosspoint
