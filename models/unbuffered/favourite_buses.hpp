#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// The mean number of busy buses under favourite traffic, if each processor bids with probability
/// `rate`. The favourite must be at least as likely as another module.
double favourite_bus_bandwidth(const Scenario& scenario, double rate);

}  // namespace crosspoint
