#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "crosspoint/scenario/measures.hpp"
#include "crosspoint/validation/estimate.hpp"
#include "crosspoint/validation/profile.hpp"

namespace crosspoint {

/// Every measure of a scenario. One has no estimate when it has no steady value, or when some
/// replication had nothing to average over.
using Estimates = std::map<Measure, std::optional<Estimate>>;

Estimates estimate_all(const std::vector<Measurements>& replications, double confidence);

/// What the simulation of one scenario found.
struct Outcome {
  enum class Status { converged, fixed, imprecise, saturated };

  Status status = Status::converged;
  std::string engine;
  std::uint64_t warmup = 0;  ///< Ticks of each replication.
  std::uint64_t length = 0;
  std::vector<Measurements> replications;  ///< NaN where there is no value.
  Estimates estimates;
  std::vector<std::string> warnings;
  double tick = 1;
  bool inner_queues_unbounded = false;
  /// Any run.precision from this up to the one asked for would have ended the run just so.
  double precision_reached = 0;
  bool budget_ended = false;
  Profile profile;

  /// Whether the measure grows with the length of a run that is not steady. The delay of a class or
  /// a processor does not, if all its requests are still completed.
  bool grows(const Measure& measure) const;
  void drop_growing_measures();
};

std::string to_string(Outcome::Status status);

}  // namespace crosspoint
