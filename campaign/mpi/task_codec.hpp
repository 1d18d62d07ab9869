#pragma once

#include "campaign/tasks.hpp"

namespace crosspoint {

/// A task as bytes for another rank. That rank knows the study, so the coordinates are left out.
std::string encode(const Task& task);
Task decode(const std::string& bytes);

}  // namespace crosspoint
