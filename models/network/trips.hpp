#pragma once

#include <span>

#include "models/network/state.hpp"

namespace crosspoint::network {

/// What becomes of the requests of one class of processors.
struct Trip {
  double served = 0;    ///< The share that a module serves.
  double answered = 1;  ///< The share of those whose reply is not left behind in an overload.
  double waiting = 0;   ///< The wait of a completed request.
  double latency = 0;   ///< Its delay in an empty system.

  double completed() const { return served * answered; }
  double delay() const { return waiting + latency; }
};

/// By class of processors. The waits at each station are multiplied by its factor, if there are
/// any.
std::vector<Trip> trips_of(const State& state, std::span<const double> factors = {});

/// The means over all completed requests, with those per processor and cycle as `served`.
Trip mean_trip(const State& state, std::span<const Trip> trips);

}  // namespace crosspoint::network
