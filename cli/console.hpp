// Standard error: the log, and on a terminal a progress bar below it.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <thread>

#include "cli/options.hpp"

namespace crosspoint {

void set_verbosity(Verbosity verbosity);
void log_error(const std::string& message);
void log_warning(const std::string& message);
void log_notice(const std::string& message);
bool logs_details();
void log_detail(const std::string& message);

/// Shown for as long as it lives, if standard error is a terminal and the log is not quiet. Its
/// methods may be called from any thread.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t points);

  void add_point() { ++points_done_; }
  void add_cycles(std::uint64_t cycles) { cycles_ += cycles; }

 private:
  void draw_until(const std::stop_token& stop) const;

  std::size_t points_;
  std::atomic<std::size_t> points_done_ = 0;
  std::atomic<std::uint64_t> cycles_ = 0;
  std::jthread painter_;
};

}  // namespace crosspoint
