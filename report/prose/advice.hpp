#pragma once

#include "campaign/plan.hpp"

namespace crosspoint {

/// Sentences on the models of a solved study, each about all the points that it holds for.
struct Advice {
  Advice(const Study& study, const Plan& plan, const Results& results);

  std::vector<std::string> recommendations;
  std::vector<std::string> warnings;
};

}  // namespace crosspoint
