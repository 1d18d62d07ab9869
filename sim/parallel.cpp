#include "crosspoint/sim/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace crosspoint {

std::size_t available_cores(std::size_t ranks_here) {
  std::size_t cores = std::thread::hardware_concurrency() / ranks_here;
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cores = std::min<std::size_t>(cores, CPU_COUNT(&allowed));
  }
  return std::max<std::size_t>(cores, 1);
}

void parallel_for(std::size_t jobs, std::size_t threads,
                  const std::function<void(std::size_t)>& job) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < jobs; index = next++) {
        job(index);
      }
    } catch (...) {
      next = jobs;
      throw;
    }
  };
  // The futures wait for their threads when they are destroyed, also on the way out of an error.
  std::vector<std::future<void>> helpers;
  for (std::size_t helper = 1; helper < std::min(jobs, threads); ++helper) {
    helpers.push_back(std::async(std::launch::async, work));
  }
  work();
  for (auto& helper : helpers) {
    helper.get();
  }
}

}  // namespace crosspoint
