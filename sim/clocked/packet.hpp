#pragma once

#include "crosspoint/sim/workload.hpp"

namespace crosspoint {

/// A request on its way through the network.
struct Packet {
  Request request;
  std::uint32_t processor = 0;
  Cycle entered = 0;  ///< When it last bid for the first stage.

  bool operator==(const Packet&) const = default;
};

}  // namespace crosspoint
