#pragma once

#include "topologies/shape.hpp"

namespace crosspoint {

/// The hardware of a network, counted as in Table 4 of Bhuyan, Yang and Agrawal (1989).
struct Cost {
  std::size_t crosspoints = 0;  ///< For buses, the connections to them.
  std::size_t arbiters = 0;
  std::size_t bus_load = 0;  ///< The devices on one wire.
};

/// With `replies`, a switched network has a mirror image; buses carry both directions.
Cost hardware_cost(const Shape& shape, bool replies);

}  // namespace crosspoint
