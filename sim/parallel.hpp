#pragma once

#include <cstddef>
#include <functional>

namespace crosspoint {

inline constexpr std::size_t most_threads = 1024;

/// One share of the cores among the `ranks_here`, within those that a batch system allows.
std::size_t available_cores(std::size_t ranks_here = 1);

/// Calls `job` for each index below `jobs`, handing them out in order to up to `threads` threads,
/// the caller's among them. After an exception no further job starts, and it is thrown again here.
void parallel_for(std::size_t jobs, std::size_t threads,
                  const std::function<void(std::size_t)>& job);

}  // namespace crosspoint
