#pragma once

#include <vector>

#include "scenario/scenario.hpp"
#include "sim/measure/delay_histogram.hpp"

namespace crosspoint {

/// What the tasks of the processors have done so far. A visit to a state counts when it ends.
struct ProgramTotals {
  struct Place {
    std::size_t program;
    std::size_t state;
    std::size_t processor;
  };

  /// The times of one processor. Each of its tasks adds to `running` until all have ended.
  struct Own {
    double computing = 0;
    double running = 0;

    bool operator==(const Own&) const = default;
  };

  ProgramTotals() = default;
  ProgramTotals(const Scenario& scenario, const Programs& programs);

  void add_visit(Place place, double time, bool computes) {
    ++visits[first_state[place.program] + place.state];
    time_in_state[first_state[place.program] + place.state] += time;
    add_own(place.processor, computes ? time : 0, time);
  }
  /// A task has been ready for this time, between two states.
  void add_pause(std::size_t program, std::size_t processor, double time) {
    ready[program] += time;
    add_own(processor, 0, time);
  }
  /// A task has ended this much before the last one of its processor.
  void add_rest(std::size_t program, std::size_t processor, double time) {
    rested[program] += time;
    add_own(processor, 0, time);
  }
  void add_ending(std::size_t processor, double time) {
    ++endings[processor];
    time_to_end[processor] += time;
  }
  void add_round(double time) {
    ++rounds;
    time_of_rounds += time;
    squares_of_rounds += time * time;
    round_times.add_real(time / round_step);
  }

  std::vector<std::size_t> first_state;  ///< Where each program begins in the next two lists.
  std::vector<double> visits;
  std::vector<double> time_in_state;
  // By program.
  std::vector<double> waiting;  ///< The time by which waits in the memory system held its tasks up.
  std::vector<double> ready;
  std::vector<double> rested;
  // By processor.
  std::vector<double> endings;      ///< How often all its tasks have reached a final state.
  std::vector<double> time_to_end;  ///< The time that this took, in all.
  std::vector<Own> processors;      ///< Empty unless a measure needs them.

  double switching = 0;
  double wasted = 0;  ///< The time for which modules were held before they were needed.
  double rounds = 0;  ///< How often all processors had ended.
  double time_of_rounds = 0;
  double squares_of_rounds = 0;
  double round_step = 1;
  DelayHistogram round_times;  ///< In such steps.

  bool operator==(const ProgramTotals&) const = default;

 private:
  void add_own(std::size_t processor, double computing, double running) {
    if (!processors.empty()) {
      processors[processor].computing += computing;
      processors[processor].running += running;
    }
  }
};

}  // namespace crosspoint
