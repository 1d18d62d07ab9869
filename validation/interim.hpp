#pragma once

#include <optional>
#include <string>

#include "validation/intervals/estimate.hpp"

namespace crosspoint {

/// Where a simulation stands that has not ended. No check has passed its estimates yet.
struct Interim {
  std::string span;  ///< What each replication has simulated, such as "512 cycles".
  std::optional<Estimate> throughput;
  std::optional<Estimate> delay;
  std::string reason;  ///< Completes "it goes on because ...".
};

}  // namespace crosspoint
