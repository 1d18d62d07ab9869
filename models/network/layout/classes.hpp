// The processors, modules, links and streams that nothing tells apart.
#pragma once

#include "models/network/layout/routes.hpp"

namespace crosspoint::network {

/// A partition of some parts of a system.
struct Classes {
  std::vector<std::uint32_t> first_alike;  ///< For each part.
  std::vector<double> members;  ///< The size of a class at its first part; 0 at the others.
};

struct Symmetry {
  /// `routes` are those of the requests, and perhaps of the replies.
  Symmetry(const Demand& demand, std::span<const Routes> routes);

  Classes processors;
  Classes modules;
  // By direction.
  std::vector<Classes> links;
  std::vector<Classes> streams;
};

}  // namespace crosspoint::network
