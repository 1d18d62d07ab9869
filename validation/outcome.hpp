#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "scenario/measures.hpp"
#include "validation/intervals/estimate.hpp"
#include "validation/profile.hpp"

namespace crosspoint {

/// Every measure of a scenario. A measure has no estimate when it has no steady value, or when some
/// replication had nothing to average over.
using Estimates = std::map<Measure, std::optional<Estimate>>;

Estimates estimate_all(const std::vector<Measurements>& replications, double confidence);

/// What the simulation of one scenario found.
struct Outcome {
  enum class Status { converged, fixed, imprecise, saturated, deadlocked };

  Status status = Status::converged;
  std::string engine;
  std::uint64_t warmup = 0;  ///< In ticks of each replication, as is `length`.
  std::uint64_t length = 0;
  std::vector<Measurements> replications;  ///< NaN where there is no value.
  Estimates estimates;
  std::vector<std::string> warnings;
  double tick = 1;
  bool inner_queues_unbounded = false;
  /// Any run.precision from this one up to that asked for would have given the same outcome.
  double precision_reached = 0;
  bool budget_ended = false;
  Profile profile;

  /// Empty if the scenario does not have the measure, or if that has no estimate.
  std::optional<Estimate> find(const Measure& measure) const;
  /// The estimate's value, or 0 if there is none.
  double value_of(const Measure& measure) const { return find(measure).value_or(Estimate{}).value; }

  /// The time measured, in all replications together.
  double observed_time() const { return static_cast<double>(length * replications.size()) * tick; }
  /// Whether every replication gave the same value for a measure, or for all.
  bool replications_agree(const Measure& measure) const;
  bool replications_agree() const;

  /// Whether some processor is starved in some replication.
  bool starves() const { return value_of({Quantity::starvation}) > 0; }

  /// Whether the measure grows with the length of a run that is not steady. The delay of a class or
  /// a processor does not, if all its requests are still completed.
  bool grows(const Measure& measure) const;
  void drop_growing_measures();
  /// Adds a share of each estimate to its half-width.
  void widen_by(double share);
};

std::string to_string(Outcome::Status status);

// A warning that begins with one of these says that the intervals themselves may be wrong.
inline constexpr std::string_view too_short_mark = "the run is too short: ";
inline constexpr std::string_view broken_law_mark = "the result contradicts ";

/// Whether some warning begins so. Then no verdict, ranking or search relies on the intervals.
bool cast_doubt(const std::vector<std::string>& warnings);

}  // namespace crosspoint
