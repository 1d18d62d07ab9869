#pragma once

#include <array>

#include "sim/measure/measurements.hpp"

namespace crosspoint {

/// Keeps the totals of one replication of an asynchronous network. The event engine and the SimGrid
/// actors each tell it of their requests, and bring its integrals over time up to date.
class Recorder {
 public:
  /// `scenario` must outlive it.
  explicit Recorder(const Scenario& scenario);

  void issue(std::size_t processor) {
    ++counts_.requests;
    ++processors_[processor].generated;
  }

  /// Counts an attempt that found no room, after which the request is lost or tried again.
  void refuse(bool lost) {
    ++counts_.attempts;
    counts_.lost_requests += lost ? 1 : 0;
  }

  void deliver(std::size_t flits) { counts_.flits += flits; }
  void add_hops(std::size_t hops) { counts_.hops += hops; }

  /// `unloaded_delay` is the delay that the request would have had without any wait.
  void complete(std::size_t processor, double delay, double unloaded_delay) {
    ++counts_.attempts;
    ++counts_.delivered;
    ++processors_[processor].completed;
    processors_[processor].delay += delay;
    times.delay += delay;
    // The rounding of the clock would otherwise show as a wait of 1e-13. A branch here would be
    // hard to predict.
    const std::array waits{0.0, delay - unloaded_delay};
    times.waiting += waits[delay > unloaded_delay * (1 + 1e-7) ? 1 : 0];
    delays_.add_real(delay * steps_per_time_);
  }

  /// For circuits, whose requests wait outside their module and yet count as being at it. `waited`
  /// is the integral of their number over time.
  void note_waiting(std::size_t module, double waited) {
    modules[module].occupancy = modules[module].busy + waited;
  }
  /// Takes the requests in the system now, their integral over time, and the longest queue.
  void note_backlog(double requests, double request_time, double longest_queue);

  Tally tally() const;

  TimeTotals times;  ///< tally() adds up its `modules`.
  std::vector<ServerTotals> modules;
  std::vector<double> time_with_length;  ///< Of all modules together, for observe.lengths.
  ProgramTotals programs;

 private:
  const Scenario* scenario_;
  double tick_;
  double steps_per_time_;
  Counts counts_;
  std::vector<FlowTotals> processors_;
  DelayHistogram delays_;
};

}  // namespace crosspoint
