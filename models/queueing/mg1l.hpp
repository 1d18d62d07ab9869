// The M/G/1/L queue of Makrucki and Mudge (1981).
#pragma once

#include <cstddef>
#include <vector>

#include "scenario/time.hpp"

namespace crosspoint {

struct QueueMeans {
  double full;                 ///< The probability that an arrival is refused.
  double served;               ///< Requests per time unit.
  double length;               ///< The mean length, the request in service included.
  std::vector<double> shares;  ///< The share of time with each length, if the queue is finite.

  /// Equation 13: the time from the first attempt, if a refused request comes back after `retry`.
  double delay(double retry) const { return length / served + full / (1 - full) * retry; }
};

/// Poisson arrivals at a positive `rate`, with `places` to wait in. An unbounded queue must be
/// stable.
QueueMeans solve_queue(double rate, const Time& service, std::size_t places);

/// The share of time in which a stable, unbounded queue holds 0 to `longest` requests.
std::vector<double> unbounded_lengths(double rate, const Time& service, std::size_t longest);

}  // namespace crosspoint
