#pragma once

#include "models/network/station/chain.hpp"

namespace crosspoint::network {

/// How the senders of a station react to its waits. They make the utilization `wanted` at the waits
/// that were last found, and the time between their packets grows in proportion to any more.
struct Reaction {
  double wanted;
  double wait;  ///< Both waits are in units of the time between the station's services.
  double wait_outside;
  double per_wait = 0;  ///< The relative growth of that time, for each such unit.
  double per_wait_outside = 0;
};

/// Beyond this offered utilization, a station is always full.
inline constexpr double most_offered = 1e6;

/// Finds the Chain::patient at which the station carries what its senders would then send. The
/// search starts from the one in `chain`.
Occupancy balance(Chain& chain, const Reaction& senders);

}  // namespace crosspoint::network
