// The totals that every engine keeps in the same terms, from the start of a replication on. Only
// measurements.cpp knows how a measure follows from them.
#pragma once

#include <cstdint>
#include <vector>

#include "scenario/measures.hpp"
#include "scenario/scenario.hpp"
#include "sim/measure/delay_histogram.hpp"

namespace crosspoint {

/// The requests of one class, processor or path.
struct FlowTotals {
  double generated = 0;
  double attempts = 0;  ///< Bids to enter the network; counted for processors only.
  double granted = 0;   ///< The attempts that got through.
  double completed = 0;
  double delay = 0;

  bool operator==(const FlowTotals&) const = default;
};

/// One module, or several servers together. `busy` and `occupancy` are integrals over time.
struct ServerTotals {
  double served = 0;
  double busy = 0;
  double occupancy = 0;

  bool operator==(const ServerTotals&) const = default;
};

struct StageTotals {
  std::vector<std::uint64_t> links;   ///< The cycles for which each was held.
  std::vector<std::uint64_t> queues;  ///< The length of each, summed over the cycles.
  std::uint64_t bids = 0;
  std::uint64_t refusals = 0;

  bool operator==(const StageTotals&) const = default;
};

/// The sums of time in the whole system.
struct TimeTotals {
  double elapsed = 0;
  double delay = 0;      ///< Of the requests completed.
  double waiting = 0;    ///< The part of that delay which an empty system would not have.
  double computing = 0;  ///< Of the processors.
  double busy_buses = 0;
  ServerTotals modules;

  bool operator==(const TimeTotals&) const = default;
};

/// What the processors' programs have done so far. A visit to a state counts when it ends.
struct ProgramTotals {
  ProgramTotals() = default;
  explicit ProgramTotals(const Scenario& scenario)
      : waiting(scenario.processors.programs.all.size()),
        endings(scenario.programmed() ? scenario.processors.count : 0),
        time_to_end(endings) {
    for (const Program& program : scenario.processors.programs.all) {
      first_state.push_back(visits.size());
      visits.resize(visits.size() + program.states.size());
    }
    time_in_state = visits;
  }

  std::vector<std::size_t> first_state;  ///< Where each program begins in the next two lists.
  std::vector<double> visits;
  std::vector<double> time_in_state;
  std::vector<double> waiting;      ///< The time that the requests of each program have waited.
  std::vector<double> endings;      ///< How often each processor has reached a final state.
  std::vector<double> time_to_end;  ///< The time that each took for that, in all.
  double rounds = 0;                ///< How often all processors had ended.
  double time_of_rounds = 0;

  bool operator==(const ProgramTotals&) const = default;
};

/// What a replication has added up beyond its Counts. A list is empty unless its measures are
/// asked for, since a run keeps many copies.
struct Details {
  TimeTotals times;  ///< A clocked engine leaves these 0, and has them as whole cycles in Counts.
  std::vector<FlowTotals> classes;
  std::vector<DelayHistogram> class_delays;
  std::vector<FlowTotals> processors;
  std::vector<double> completed;  ///< The requests of each processor, if Scenario::can_starve().
  FlowTotals path;
  std::vector<ServerTotals> servers;  ///< Each module of a network, or each bank of a machine.
  /// The time that servers have held 0, 1, ... requests: one list for all modules, or one per bank.
  std::vector<std::vector<double>> time_with_length;
  std::vector<StageTotals> stages;  ///< From stage 1.
  ProgramTotals programs;
  Measurements from_start;  ///< The measures of observe.timeline, each NaN until it is known.

  bool operator==(const Details&) const = default;
};

/// Zeros for the classes, processors and modules that a clocked scenario measures one by one.
inline Details empty_details(const Scenario& scenario) {
  const std::size_t classes = scenario.traffic.classes.size();
  Details details;
  details.classes.resize(classes > 1 ? classes : 0);
  details.processors.resize(scenario.observe.processors ? scenario.processors.count : 0);
  details.servers.resize(scenario.observe.modules ? scenario.module_count() : 0);
  return details;
}

}  // namespace crosspoint
