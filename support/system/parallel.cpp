#include "support/system/parallel.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <vector>

#include "support/system/control_groups.hpp"

namespace crosspoint {

CoreSet bound_cores() {
  CoreSet cores;
  std::array<cpu_set_t, CoreSet().size() / CPU_SETSIZE> mask{};
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) {
    return cores.set();
  }
  for (std::size_t core = 0; core < cores.size(); ++core) {
    cores[core] = CPU_ISSET(core % CPU_SETSIZE, &mask[core / CPU_SETSIZE]);
  }
  return cores;
}

std::size_t allowed_cores() {
  const auto online = static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
  return static_cast<std::size_t>(std::min(online, std::ceil(group_limits().cores)));
}

std::size_t available_cores(std::size_t ranks_here) {
  return std::max<std::size_t>(std::min(allowed_cores() / ranks_here, bound_cores().count()), 1);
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
