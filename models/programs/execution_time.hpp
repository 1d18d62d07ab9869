#pragma once

#include "models/programs/schedule.hpp"

namespace crosspoint {

/// The time until every program that ends has done so. The processors' times are taken to be
/// independent and gamma distributed, each with all the others running, so that its distribution
/// function is the product of theirs (Makrucki and Mudge 1982, equation 8).
class ExecutionTime {
 public:
  ExecutionTime(const Scenario& scenario, const ProgramClasses& classes,
                const std::vector<Schedule>& schedules);

  bool exists() const { return !executions_.empty(); }
  double mean() const { return mean_; }
  double variance() const { return variance_; }
  /// The time within which this `share` of the executions ends.
  double quantile(double share) const;

 private:
  struct Execution {
    double processors;
    double mean;
    double deviation;
  };

  double share_done_by(double time) const;

  std::vector<Execution> executions_;
  // The share is practically 0 at the first, and 1 at the second.
  double earliest_ = 0;
  double latest_ = 0;
  double mean_ = 0;
  double variance_ = 0;
};

}  // namespace crosspoint
