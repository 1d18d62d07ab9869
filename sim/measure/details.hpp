// The totals that every engine keeps in the same terms, from the start of a replication on. Only
// measurements.cpp knows how a measure follows from them.
#pragma once

#include <cstdint>
#include <vector>

#include "scenario/measures.hpp"
#include "scenario/scenario.hpp"
#include "sim/measure/program_totals.hpp"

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
  double returning = 0;  ///< The time of answers in the processors' return queues.
  ServerTotals modules;

  bool operator==(const TimeTotals&) const = default;
};

/// What a replication has added up beyond its Counts. A list is empty unless its measures are
/// asked for, since a run keeps many copies.
struct Details {
  TimeTotals times;  ///< A clocked engine leaves these 0, and has them as whole cycles in Counts.
  std::vector<FlowTotals> classes;  ///< Of priority, or of a machine's transactions.
  std::vector<DelayHistogram> class_delays;
  std::vector<FlowTotals> processors;
  std::vector<double> completed;  ///< The requests of each processor, if Scenario::can_starve().
  FlowTotals path;
  std::vector<ServerTotals> servers;  ///< Each module of a network, or each bank of a machine.
  std::vector<double> transferring;   ///< The part of each bank's busy time that went on transfers.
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
