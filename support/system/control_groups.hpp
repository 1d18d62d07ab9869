// The limits that a batch system or a container sets through Linux's control groups.
#pragma once

#include <cmath>
#include <filesystem>

namespace crosspoint {

/// Each limit is the lowest among the process's group and the groups above it, and infinite if none
/// of them sets it.
struct GroupLimits {
  double memory = HUGE_VAL;  ///< In bytes.
  double cores = HUGE_VAL;   ///< The CPU quota over its period, or the size of the CPU set if less.
};

/// Reads control groups of version 1 and 2, wherever they are mounted. `root` holds proc/self.
GroupLimits group_limits(const std::filesystem::path& root = "/");

}  // namespace crosspoint
