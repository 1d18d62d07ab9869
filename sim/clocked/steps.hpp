#pragma once

#include <cstdint>

#include "sim/random/random.hpp"

namespace crosspoint {

/// The inner clock of a switch with a speed-up, which takes several steps in a cycle. At 1.5 the
/// cycles have 1, 2, 1, 2, ... steps.
class Steps {
 public:
  explicit Steps(double speedup) : speedup_(speedup) {}

  std::uint64_t first_of(std::uint64_t cycle) const {
    return static_cast<std::uint64_t>(static_cast<double>(cycle) * speedup_);
  }

  /// Calls `run` for each step of the cycle.
  void run_cycle(Cycle cycle, auto run) {
    end_ = first_of(std::uint64_t{cycle} + 1);
    for (now_ = first_of(cycle); now_ < end_; ++now_) {
      run();
    }
  }

  std::uint64_t now() const { return now_; }
  bool is_last_of_cycle() const { return now_ + 1 == end_; }

 private:
  double speedup_;
  std::uint64_t now_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace crosspoint
