// How long a system takes to show itself, as far as its scenario tells. All times are in ticks.
#pragma once

#include "validation/scales/rare_outcomes.hpp"

namespace crosspoint {

/// What a run has seen lately, over all its replications.
struct Activity {
  double lost_share = 0;
  double residence = 0;  ///< The packets in the system over the rate at which they leave it.
};

class TimeScales {
 public:
  /// The multiples of a time scale that a warm-up, and a whole run, must last in order to cover it.
  static constexpr double in_warmup = 2;
  static constexpr double in_run = 8;

  /// `scenario` must outlive it.
  explicit TimeScales(const Scenario& scenario);

  const RareOutcomes& rare_outcomes() const { return rare_outcomes_; }

  /// The longest of the round trip, the times that carry weight, and a burst with its pause.
  const TimeScale& given() const { return given_; }

  /// The longest of given(), and of the times that queues take to reach their steady state.
  TimeScale settling(const Activity& activity) const;

  /// The packets up to which a backlog can grow steadily in a system that is stable.
  double stable_backlog() const;

  /// Whether nothing is lost, and a module, link or bus is offered more than it can take.
  bool overloaded() const { return overload_ != Overload::unknown; }
  /// Whether the overload is at a module with an unbounded queue, whose backlog holds up no other
  /// request.
  bool overload_is_local() const { return overload_ == Overload::local; }

 private:
  enum class Overload { unknown, local, spreading };

  /// The work that arrives at a module in a unit of time, as time of service.
  struct ModuleLoad {
    std::size_t module;
    double per_request;
    double mean;
    double variance;
  };

  void add_modules();
  Overload find_overload() const;
  double relaxation_time(ModuleLoad load, double lost_share) const;

  const Scenario* scenario_;
  double tick_;
  RareOutcomes rare_outcomes_;
  TimeScale given_;
  std::vector<ModuleLoad> modules_;
  Overload overload_ = Overload::unknown;
};

}  // namespace crosspoint
