#include "crosspoint/sim/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace crosspoint {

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
