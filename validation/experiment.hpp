// Simulating one scenario until its answer is known: the warm-up, the length and the intervals.
// docs/statistics.md gives the reasons for each rule.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "crosspoint/validation/estimate.hpp"
#include "crosspoint/validation/observed_run.hpp"

namespace crosspoint {

struct Outcome {
  enum class Status { converged, fixed, imprecise, saturated };

  Status status = Status::converged;
  std::string engine;
  std::uint64_t warmup = 0;  ///< Cycles of each replication.
  std::uint64_t length = 0;

  /// Every measure of the scenario. One has no estimate when it has no steady value, or when some
  /// replication had nothing to average over.
  std::map<Measure, std::optional<Estimate>> estimates;
  std::vector<Measurements> replications;  ///< The values behind the estimates.
  std::vector<std::string> warnings;
};

std::string to_string(Outcome::Status status);

Outcome simulate(const Scenario& scenario, const Execution& execution = {});

}  // namespace crosspoint
