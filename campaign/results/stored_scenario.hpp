#pragma once

#include "campaign/study.hpp"

namespace crosspoint {

struct StoredScenario {
  Scenario scenario;
  /// False if the trace was too long to keep. Uniform traffic then stands in for it.
  bool has_traffic = true;
};

/// The scenario of one point, from the text and the input files that results keep. Throws
/// InputError if those no longer make one.
StoredScenario stored_scenario(const Provenance& given, std::size_t point);

}  // namespace crosspoint
