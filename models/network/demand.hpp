// What the processors ask of a network, in the same terms for loads, think times, traces and
// programs.
#pragma once

#include <vector>

#include "models/network/moments.hpp"
#include "scenario/scenario.hpp"
#include "support/lists.hpp"

namespace crosspoint::network {

struct Demand {
  explicit Demand(const Scenario& original);

  /// With loads and a matrix in the place of a trace or of programs.
  Scenario scenario;
  /// The rate at which each processor issues while it is not stalled.
  std::vector<double> rates;
  /// One less the squared coefficient of variation of the time between a processor's requests: 0
  /// for a Poisson stream, and 1 for a constant time.
  std::vector<double> regularities;
  std::vector<Moments> services;  ///< By module.
  /// Infinite if the processors do not stall.
  double outstanding;

  bool stalls() const { return outstanding != HUGE_VAL; }
  double total_rate() const { return sum_of(rates); }
};

}  // namespace crosspoint::network
