#pragma once

#include <vector>

#include "scenario/scenario.hpp"
#include "sim/random/random.hpp"

namespace crosspoint {

/// The addresses of the `stream` pattern in one replication. A processor's runs are drawn by their
/// numbers, so it issues the same addresses in any system, whenever it gets to them.
class AddressStreams {
 public:
  /// `scenario` must outlive it.
  AddressStreams(const Scenario& scenario, std::size_t replication);

  /// The module of the processor's next request.
  std::uint32_t next(std::size_t processor);

 private:
  struct Run {
    Cycle number = 0;
    std::uint32_t requests_left = 0;
    /// Under interleaving it is kept modulo the modules, and else it wraps round at 2^32.
    std::uint32_t address = 0;
  };

  const Traffic* traffic_;
  std::size_t modules_;
  RandomStream random_;
  std::vector<Run> runs_;
};

}  // namespace crosspoint
