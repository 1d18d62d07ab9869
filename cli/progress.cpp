#include "cli/progress.hpp"

#include <fmt/format.h>

#include "campaign/results/reading.hpp"
#include "cli/console.hpp"
#include "support/names.hpp"

namespace crosspoint {

using namespace std::chrono_literals;

ProgressDisplay::~ProgressDisplay() {
  set_status({});
}

std::string ProgressDisplay::standing(std::size_t point, const Interim& interim,
                                      std::string_view goes_on) const {
  std::vector<std::string> estimates;
  for (const auto& [name, estimate] :
       {std::pair("throughput", interim.throughput), {"delay", interim.delay}}) {
    if (estimate) {
      estimates.push_back(
          fmt::format("{} {}", name,
                      to_string(Reading{"", estimate->value, estimate->half_width.value_or(0)})));
    }
  }
  return fmt::format("{}: {} after {}; it {} because {}", describe_point(*study_, point),
                     estimates.empty() ? "no estimate" : "so far " + enumerated(estimates, "and"),
                     interim.span, goes_on, interim.reason);
}

void ProgressDisplay::draw_bar(const RunProgress& progress) const {
  constexpr std::size_t width = 24;
  constexpr std::size_t most_points_shown = 2;
  const std::chrono::duration<double> elapsed = Clock::now() - start_;
  std::vector<std::string> lines{fmt::format(
      "[{:.<{}}] {}/{} points, {:.1f} M ticks, {:.0f} s",
      std::string(width * progress.points_done / progress.points, '#'), width, progress.points_done,
      progress.points, static_cast<double>(progress.ticks) / 1e6, elapsed.count())};
  for (const auto& [point, run] : progress.under_way) {
    if (Clock::now() - run.start > 2s && lines.size() <= most_points_shown) {
      lines.push_back(standing(point, run.interim, "goes on"));
    }
  }
  set_status(lines);
}

void ProgressDisplay::show(const RunProgress& progress) {
  if (shows_status()) {
    draw_bar(progress);
    return;
  }
  for (const auto& [point, run] : progress.under_way) {
    if (auto& due = next_line_.try_emplace(point, 1min).first->second;
        Clock::now() - run.start > due) {
      log_notice(standing(point, run.interim, "goes on"));
      due *= 2;
    }
  }
}

void ProgressDisplay::log_estimates(const RunProgress& progress) const {
  for (const auto& [point, run] : progress.under_way) {
    log_warning("unfinished " + standing(point, run.interim, "had not stopped"));
  }
}

}  // namespace crosspoint
