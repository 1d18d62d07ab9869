#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// A named way for processors to address modules. Engines and models see only its matrix.
struct Pattern {
  std::string name;
  std::string help;
  std::vector<std::string> keys;                                    ///< The keys that it reads.
  std::shared_ptr<const TrafficMatrix> (*matrix)(const Scenario&);  ///< Null for a trace.
  std::string needs;  ///< What `fits` asks of the numbers of processors and modules.
  bool (*fits)(std::size_t processors, std::size_t modules) = [](std::size_t, std::size_t) {
    return true;
  };
};

const std::vector<Pattern>& all_patterns();

/// Throws std::invalid_argument for an unknown pattern.
const Pattern& pattern_of(const Scenario& scenario);

/// Not for a trace.
std::shared_ptr<const TrafficMatrix> traffic_matrix(const Scenario& scenario);

}  // namespace crosspoint
