// Checksums that recognise a point by what it resolves to, whatever its place, name or spelling.
#pragma once

#include <string>
#include <vector>

#include "campaign/study.hpp"
#include "sim/simulation.hpp"

namespace crosspoint {

struct Identity {
  /// Of all that decides the simulated events. Precision, budget and tolerance only decide when to
  /// stop and how to judge, so they count only where the study varies them. The number of
  /// replications does not count: a stored point records its own.
  std::string point;
  /// Of what the processors ask for. Architectures are compared where this is equal.
  std::string workload;
};

/// Version 0.1.0 counted the replications too, so its checksums are found by giving their number.
std::vector<Identity> identify(const Study& study, EngineKind engine,
                               std::size_t replications = RunControl().replications);

/// Sixteen hexadecimal digits.
std::string checksum(const std::string& text);

}  // namespace crosspoint
