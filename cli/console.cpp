#include "cli/console.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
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
  std::mutex turn;
  bool bar_shown = false;
};

Terminal& terminal() {
  static Terminal instance;
  return instance;
}

void write_log(spdlog::level::level_enum level, const std::string& message) {
  if (terminal().log->should_log(level)) {
    const std::scoped_lock lock(terminal().turn);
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

ProgressBar::ProgressBar(std::size_t points) : points_(std::max<std::size_t>(points, 1)) {
  if (isatty(STDERR_FILENO) != 0 && terminal().log->should_log(spdlog::level::warn)) {
    painter_ = std::jthread([this](const std::stop_token& stop) { draw_until(stop); });
  }
}

void ProgressBar::draw_until(const std::stop_token& stop) const {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t width = 24;
  const auto start = Clock::now();
  std::condition_variable_any pause;
  std::unique_lock lock(terminal().turn);
  while (!stop.stop_requested()) {
    const std::size_t done = points_done_;
    const std::chrono::duration<double> elapsed = Clock::now() - start;
    terminal().show_bar(fmt::format("[{:.<{}}] {}/{} points, {:.1f} M ticks, {:.0f} s",
                                    std::string(width * done / points_, '#'), width, done, points_,
                                    static_cast<double>(cycles_) / 1e6, elapsed.count()));
    pause.wait_for(lock, stop, std::chrono::milliseconds(100), [] { return false; });
  }
  terminal().show_bar("");
}

}  // namespace crosspoint
