// Checksums that recognise a point by what it resolves to, whatever its place, name or spelling.
#pragma once

#include <string>
#include <vector>

#include "campaign/study.hpp"
#include "sim/simulation.hpp"

namespace crosspoint {

struct Identity {
  /// The checksum of all that decides the simulated events. Precision, budget and tolerance only
  /// decide when to stop and how to judge, so they count only where the study varies them. The
  /// number of replications does not count: a stored point records its own.
  std::string point;
  /// The checksum of what the processors ask for. Architectures are compared where it is equal.
  std::string workload;
};

/// The identity of each point. Version 0.1.0 included the number of replications; giving that
/// number yields its checksums.
std::vector<Identity> identify(const Study& study, EngineKind engine,
                               std::size_t replications = RunControl().replications);

/// The CRC-64 of `text`, as sixteen hexadecimal digits.
std::string checksum(const std::string& text);

}  // namespace crosspoint
