#pragma once

#include <bitset>
#include <cstddef>
#include <functional>

namespace crosspoint {

inline constexpr std::size_t most_threads = 1024;

/// The cores that a process is bound to, by their numbers.
using CoreSet = std::bitset<8192>;
CoreSet bound_cores();

/// The cores of the machine that its control groups allow to this process and its fellows, bound
/// to them or not. A quota of 2.5 cores counts as 3.
std::size_t allowed_cores();

/// One share of those among the `ranks_here`, within the cores that this process is bound to.
std::size_t available_cores(std::size_t ranks_here = 1);

/// Calls `job` for each index below `jobs`, handing them out in order to up to `threads` threads,
/// the caller's among them. After an exception no further job starts, and it is thrown again here.
void parallel_for(std::size_t jobs, std::size_t threads,
                  const std::function<void(std::size_t)>& job);

}  // namespace crosspoint
