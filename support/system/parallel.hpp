#pragma once

#include <bitset>
#include <cstddef>
#include <functional>

namespace crosspoint {

inline constexpr std::size_t most_threads = 1024;

/// The cores that a process is bound to, by their numbers.
using CoreSet = std::bitset<8192>;
CoreSet bound_cores();

/// The number of cores that the control groups allow to this process and the others in its group,
/// whether or not it is bound to them. A quota of 2.5 cores counts as 3.
std::size_t allowed_cores();

/// This process's share of allowed_cores() if `ranks_here` processes divide them, but no more than
/// the cores that it is bound to.
std::size_t available_cores(std::size_t ranks_here = 1);

/// Calls `job` for each index below `jobs`, handing them out in order to up to `threads` threads,
/// the caller's among them. The first exception cancels the other jobs (see cancellation.hpp), and
/// is thrown again here. Cancelling the caller cancels all jobs.
void parallel_for(std::size_t jobs, std::size_t threads,
                  const std::function<void(std::size_t)>& job);

}  // namespace crosspoint
