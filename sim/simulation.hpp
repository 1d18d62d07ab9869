#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"
#include "sim/engine.hpp"
#include "sim/measure/measurements.hpp"
#include "sim/workload/workload.hpp"

namespace crosspoint {

/// `plain` is the clocked or the event engine. `automatic` is the vector engine wherever that can
/// run the scenario, SimGrid for a platform, and else the plain one.
enum class EngineKind { automatic, plain, vector, simgrid };

/// What `automatic` comes to for the scenario. Any other kind stays.
EngineKind chosen_engine(EngineKind kind, const Scenario& scenario);

/// "plain", "event", "simgrid", or "vector" with its instruction set.
std::string name_of(EngineKind kind, const Scenario& scenario);

/// Why `kind` cannot run `scenario`, if it cannot.
std::optional<std::string> engine_obstacle(const Scenario& scenario, EngineKind kind);

/// All replications of one scenario, advanced together from an empty system.
class Simulation {
 public:
  /// Throws std::invalid_argument where there is an engine_obstacle().
  Simulation(const Scenario& scenario, EngineKind kind, Start start = Start::together);

  const std::string& engine_name() const { return engine_name_; }
  std::uint64_t now() const { return now_; }

  /// `cycles` counts Ticks.
  void advance(std::uint64_t cycles, std::size_t threads = 1);

  /// One element per replication.
  std::vector<Counts> counts() const;
  std::vector<Tally> tallies() const;
  Tally tally(std::size_t replication) const;

  /// Summed over the replications.
  QueueLengths queue_lengths() const;

 private:
  /// The engine that runs a replication, and its index there.
  std::pair<const Engine*, std::size_t> place_of(std::size_t replication) const;

  std::size_t replications_;
  /// Where all replications are the same, one engine stands for them all.
  std::vector<std::unique_ptr<Engine>> engines_;
  std::string engine_name_;
  std::uint64_t now_ = 0;
};

}  // namespace crosspoint
