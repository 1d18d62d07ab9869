#pragma once

#include "campaign/tasks.hpp"

namespace crosspoint {

/// For the way to another rank, which knows the study and so needs no coordinates.
std::string encode(const Task& task);
Task decode(const std::string& bytes);

}  // namespace crosspoint
