#pragma once

#include "scenario/layout.hpp"

namespace crosspoint {

/// Reads the tables of network.level. Throws Complaint.
Levels read_levels(const Value& value);

}  // namespace crosspoint
