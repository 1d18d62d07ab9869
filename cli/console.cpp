#include "cli/console.hpp"

#include <fmt/ranges.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <mutex>

#include "report/text/text_grid.hpp"

namespace crosspoint {
namespace {

/// The log and the status take turns on the last lines of the terminal.
struct Terminal {
  Terminal() : log(spdlog::stderr_color_mt("crosspoint")) { log->set_pattern("%n: %^%l%$: %v"); }

  /// A row that the terminal wrapped would escape the erasing, so wrapping is off meanwhile.
  void show(const std::vector<std::string>& rows) {
    if (rows_shown > 0 || !rows.empty()) {
      const std::string up = rows_shown > 1 ? fmt::format("\033[{}A", rows_shown - 1) : "";
      std::cerr << fmt::format("\r{}\033[J\033[?7l{}\033[?7h", up, fmt::join(rows, "\n"))
                << std::flush;
    }
    rows_shown = rows.size();
  }

  std::shared_ptr<spdlog::logger> log;
  std::mutex mutex;
  std::size_t rows_shown = 0;
};

Terminal& terminal() {
  static Terminal instance;
  return instance;
}

void write_log(spdlog::level::level_enum level, const std::string& message) {
  if (terminal().log->should_log(level)) {
    const std::scoped_lock lock(terminal().mutex);
    terminal().show({});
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

bool shows_status() {
  return isatty(STDERR_FILENO) != 0 && terminal().log->should_log(spdlog::level::warn);
}

void set_status(const std::vector<std::string>& lines) {
  winsize size{};
  const bool is_known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1;
  std::vector<std::string> rows;
  for (const std::string& line : lines) {
    std::ranges::move(wrapped(line, (is_known ? size.ws_col : line_width) - 1),
                      std::back_inserter(rows));
  }
  const std::scoped_lock lock(terminal().mutex);
  terminal().show(rows);
}

}  // namespace crosspoint
