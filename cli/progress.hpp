#pragma once

#include "campaign/runner.hpp"

namespace crosspoint {

/// Tells how far a run has come, and what its long points have found so far. A terminal gets a bar
/// that erases itself. A log gets a line once a point has taken a minute, and at each doubling.
class ProgressDisplay {
 public:
  /// Keeps a reference to `study`.
  explicit ProgressDisplay(const Study& study) : study_(&study) {}
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  void show(const RunProgress& progress);
  /// Logs where each point under way stands, for a run that is cut off.
  void log_estimates(const RunProgress& progress) const;

 private:
  using Clock = std::chrono::steady_clock;

  void draw_bar(const RunProgress& progress) const;
  std::string standing(std::size_t point, const Interim& interim, std::string_view goes_on) const;

  const Study* study_;
  Clock::time_point start_ = Clock::now();
  std::map<std::size_t, Clock::duration> next_line_;  ///< The age at which each point is due.
};

}  // namespace crosspoint
