#pragma once

#include "sim/measure/details.hpp"
#include "sim/random/sampler.hpp"

namespace crosspoint {

/// Takes the processors of one replication through their programs, under either timing.
///
/// A processor that reaches a final state rests. When all that can have done so, they begin again
/// together, so that one long run holds many executions.
class ProgramRunner {
 public:
  struct Action {
    ProgramState::Kind kind;              ///< `final` means to rest.
    double time = 0;                      ///< Of computing, or of the service.
    std::optional<std::uint32_t> module;  ///< Absent where the traffic pattern decides.
  };

  /// `scenario` must outlive it.
  ProgramRunner(const Scenario& scenario, const RandomStream& stream);

  /// Ends the processor's present state, or its rest if that is over, and begins the next.
  Action next(std::size_t processor, double now);

  /// Whether the processor rests, although the next round has been called.
  bool is_called(std::size_t processor) const {
    return threads_[processor].resting && threads_[processor].round < round_;
  }
  std::size_t round() const { return round_; }

  void add_waiting(std::size_t processor, double time) {
    totals_.waiting[threads_[processor].program] += time;
  }
  const ProgramTotals& totals() const { return totals_; }

 private:
  struct Thread {
    std::size_t program;
    std::size_t state = 0;
    double since = 0;
    std::size_t round = 0;
    bool resting = true;
  };

  void finish(std::size_t processor, double now);

  const Programs* programs_;
  bool clocked_;
  Sampler sampler_;
  std::vector<Thread> threads_;
  std::size_t ending_threads_ = 0;
  std::size_t resting_threads_ = 0;
  std::size_t round_ = 1;
  double round_start_ = 0;
  ProgramTotals totals_;
};

}  // namespace crosspoint
