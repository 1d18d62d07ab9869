// Checksums that recognise a point by what it resolves to, whatever its place, name or spelling.
#pragma once

#include <string>
#include <vector>

#include "crosspoint/campaign/study.hpp"
#include "crosspoint/sim/simulation.hpp"

namespace crosspoint {

struct Identity {
  /// Of all that decides the simulated events. Precision, budget and tolerance only decide when to
  /// stop and how to judge, so they count only where the study varies them.
  std::string point;
  /// Of what the processors ask for. Architectures are compared where this is equal.
  std::string workload;
};

std::vector<Identity> identify(const Study& study, EngineKind engine);

/// Sixteen hexadecimal digits.
std::string checksum(const std::string& text);

}  // namespace crosspoint
