#pragma once

#include <memory>
#include <string>
#include <vector>

#include "crosspoint/scenario/scenario.hpp"

namespace crosspoint {

/// A named way for processors to address modules. Engines and models see only its matrix.
struct Pattern {
  std::string name;
  std::string help;
  std::vector<std::string> keys;  ///< The keys that it reads.
  std::shared_ptr<const TrafficMatrix> (*matrix)(const Scenario&);
};

const std::vector<Pattern>& all_patterns();

std::shared_ptr<const TrafficMatrix> traffic_matrix(const Scenario& scenario);

}  // namespace crosspoint
