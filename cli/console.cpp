#include "cli/console.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <chrono>
#include <iostream>
#include <mutex>

namespace crosspoint {
namespace {

/// The log and the bar take turns on the last line of the terminal.
struct Terminal {
  Terminal() : log(spdlog::stderr_color_mt("crosspoint")) { log->set_pattern("%n: %^%l%$: %v"); }

  void show_bar(const std::string& bar) {
    if (bar_shown || !bar.empty()) {
      std::cerr << "\r\033[K" + bar << std::flush;
    }
    bar_shown = !bar.empty();
  }

  std::shared_ptr<spdlog::logger> log;
  std::mutex mutex;
  bool bar_shown = false;
};

Terminal& terminal() {
  static Terminal instance;
  return instance;
}

void write_log(spdlog::level::level_enum level, const std::string& message) {
  if (terminal().log->should_log(level)) {
    const std::scoped_lock lock(terminal().mutex);
    terminal().show_bar("");
    terminal().log->log(level, "{}", message);
  }
}

}  // namespace

void set_verbosity(Verbosity verbosity) {
  const auto level = verbosity == Verbosity::verbose ? spdlog::level::debug : spdlog::level::info;
  terminal().log->set_level(verbosity == Verbosity::quiet ? spdlog::level::err : level);
}

void log_error(const std::string& message) {
  write_log(spdlog::level::err, message);
}

void log_warning(const std::string& message) {
  write_log(spdlog::level::warn, message);
}

void log_notice(const std::string& message) {
  write_log(spdlog::level::info, message);
}

bool logs_details() {
  return terminal().log->should_log(spdlog::level::debug);
}

void log_detail(const std::string& message) {
  write_log(spdlog::level::debug, message);
}

ProgressBar::~ProgressBar() {
  const std::scoped_lock lock(terminal().mutex);
  terminal().show_bar("");
}

void ProgressBar::draw(const RunProgress& progress) const {
  if (isatty(STDERR_FILENO) == 0 || !terminal().log->should_log(spdlog::level::warn)) {
    return;
  }
  constexpr std::size_t width = 24;
  const auto [done, points, ticks] = progress;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  const std::scoped_lock lock(terminal().mutex);
  terminal().show_bar(fmt::format("[{:.<{}}] {}/{} points, {:.1f} M ticks, {:.0f} s",
                                  std::string(width * done / points, '#'), width, done, points,
                                  static_cast<double>(ticks) / 1e6, elapsed.count()));
}

}  // namespace crosspoint
