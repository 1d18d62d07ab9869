// Standard error: the log, and on a terminal a progress bar below it.
#pragma once

#include <chrono>
#include <string>

#include "campaign/runner.hpp"
#include "cli/options.hpp"

namespace crosspoint {

void set_verbosity(Verbosity verbosity);
void log_error(const std::string& message);
void log_warning(const std::string& message);
void log_notice(const std::string& message);
bool logs_details();
void log_detail(const std::string& message);

/// Draws only if standard error is a terminal and the log is not quiet, and erases itself
/// afterwards.
class ProgressBar {
 public:
  ~ProgressBar();

  void draw(const RunProgress& progress) const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace crosspoint
