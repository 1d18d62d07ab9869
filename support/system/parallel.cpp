#include "support/system/parallel.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "support/system/cancellation.hpp"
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
  std::stop_source stop;
  const std::stop_callback follow_caller(cancellation_token(), [&] { stop.request_stop(); });
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  const auto work = [&] {
    const CancellationScope scope(stop.get_token());
    try {
      for (std::size_t index = next++; index < jobs; index = next++) {
        throw_if_cancelled();
        job(index);
      }
    } catch (...) {
      // Only the first request succeeds, so the cause is kept and not the Cancelled that follow.
      if (stop.request_stop()) {
        failure = std::current_exception();
      }
    }
  };
  std::vector<std::jthread> helpers;
  for (std::size_t helper = 1; helper < std::min(jobs, threads); ++helper) {
    helpers.emplace_back(work);
  }
  work();
  helpers.clear();  // Waits for them.
  if (failure) {
    std::rethrow_exception(failure);
  }
  throw_if_cancelled();
}

}  // namespace crosspoint
