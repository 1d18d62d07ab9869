// A system that repeats a schedule completes its requests in waves, and the ends of the measured
// time cut through those. If all replications keep the same time, all are wrong by the same amount,
// and their spread does not show it.
#pragma once

#include <map>
#include <vector>

#include "sim/measure/counts.hpp"

namespace crosspoint {

/// The requests that each replication had completed at some moments of a run.
class CompletionLog {
 public:
  /// Forgets the moments in the first half of the run.
  void record(std::uint64_t now, const std::vector<Counts>& replications);

  /// By how many ticks' worth of completions the replications together run ahead of their steady
  /// rate or behind it, as a root mean square from `start` on. It is 0 if chance explains it.
  double common_swing(std::uint64_t start) const;

 private:
  std::map<std::uint64_t, std::vector<double>> completed_;
};

}  // namespace crosspoint
