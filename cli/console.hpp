// Standard error: the log, and on a terminal a status below it.
#pragma once

#include <string>
#include <vector>

#include "cli/options.hpp"

namespace crosspoint {

void set_verbosity(Verbosity verbosity);
void log_error(const std::string& message);
void log_warning(const std::string& message);
void log_notice(const std::string& message);
bool logs_details();
void log_detail(const std::string& message);

/// Whether standard error is a terminal, and the log is not quiet.
bool shows_status();
/// Replaces the lines that stand below the log. Each is broken to the terminal's width.
void set_status(const std::vector<std::string>& lines);

}  // namespace crosspoint
