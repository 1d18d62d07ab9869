#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/measure/counts.hpp"

namespace crosspoint {

/// The marginal standard error rule, MSER (White 1997): how many leading values to drop so that the
/// mean of the rest has the least apparent standard error. Empty when that is more than the first
/// third, which means that the series has not settled yet.
std::optional<std::size_t> mser_truncation(std::span<const double> series);

/// The course of a run in constant memory: evenly spaced samples of all replications, of which
/// every other is dropped whenever there are too many. It tells whether the system has settled, or
/// never will.
class History {
 public:
  /// Starts with the empty system at cycle 0.
  explicit History(std::size_t replications);

  /// The cycle at which record() is due.
  std::uint64_t next_sample() const { return samples_.size() * spacing_; }
  void record(const std::vector<Counts>& replications);

  /// The cycle at which the initial transient ended, if it has.
  std::optional<std::uint64_t> transient_end() const;

  /// Whether the number of packets in the system rose over the last half of the run.
  bool rises() const;

  /// Whether the backlog or the longest queue grows in proportion to time.
  bool diverges() const;

 private:
  struct Sample {
    double occupancy = 0;         ///< Packets in the system, summed over cycles and replications.
    std::vector<double> backlog;  ///< Packets in the system, in each replication.
    std::vector<double> longest_queue;  ///< Catches one overloaded processor among many.
  };

  bool grows_linearly(std::vector<double> Sample::*series) const;

  std::vector<Sample> samples_;
  std::uint64_t spacing_ = 8;
};

}  // namespace crosspoint
