#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// A named way for processors to address modules. Engines and models see only its matrix,
/// unless they name one of the keys that give the requests an order, such as traffic.run_length.
struct Pattern {
  /// What it asks of the numbers of processors and modules, if anything.
  struct Needs {
    std::string text;
    bool (*met_by)(std::size_t processors, std::size_t modules) = nullptr;
  };

  std::string name;
  std::string help;
  std::shared_ptr<const TrafficMatrix> (*matrix)(const Scenario&);  ///< Null for a trace.
  Needs needs;
  std::vector<std::string> keys;  ///< The keys that it reads.
  /// Why it does not fit the topology, if so. Null if it fits any.
  std::optional<std::string> (*obstacle)(const Scenario&) = nullptr;
};

const std::vector<Pattern>& all_patterns();

/// Throws std::invalid_argument for an unknown pattern.
const Pattern& pattern_of(const Scenario& scenario);

/// Not for a trace.
std::shared_ptr<const TrafficMatrix> traffic_matrix(const Scenario& scenario);

}  // namespace crosspoint
