// What identifies a point, whatever its place, name or spelling, and what tells two points apart.
#pragma once

#include <string>
#include <vector>

#include "campaign/results/results.hpp"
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

/// What tells point `index` of `stored` from the point of `study` that is most like it, such as
/// "processors.load is 0.3 there and 0.4 here". Empty if the file's record does not show it.
std::vector<std::string> differences(const Results& stored, std::size_t index, const Study& study,
                                     EngineKind engine);

}  // namespace crosspoint
