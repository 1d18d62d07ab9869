// The typed description of one system and its workload. The member initialisers are the defaults
// of the keys; keys.cpp gives each its name, range and help.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "crosspoint/scenario/traffic_matrix.hpp"

namespace crosspoint {

/// The size of a queue that refuses nothing.
inline constexpr std::size_t unbounded = std::numeric_limits<std::size_t>::max();

enum class Topology { omega };

/// What a switch does with a packet that finds no room.
enum class SwitchKind { blocking, turn_back, rotating, unbuffered };

/// When the slot of a departing packet can be filled again.
enum class Admission { start_of_cycle, same_cycle };

/// Whether a packet follows its address, or draws an output anew at each attempt.
enum class Routing { tag, renewal };

struct Network {
  Topology topology = Topology::omega;
  std::size_t radix = 2;
  SwitchKind switch_kind = SwitchKind::blocking;
  std::size_t buffer = 4;
  Admission admission = Admission::start_of_cycle;
  Routing routing = Routing::tag;

  bool buffered() const { return switch_kind != SwitchKind::unbuffered; }
  /// An unbuffered output is a latch: one slot, refilled in the cycle that empties it.
  std::size_t slots() const { return buffered() ? buffer : 1; }
  Admission slot_admission() const { return buffered() ? admission : Admission::same_cycle; }
};

struct Processors {
  std::size_t count = 0;
  std::vector<double> load;  ///< One value for all, or one per processor.
  std::size_t queue = 0;

  double load_of(std::size_t processor) const { return load[load.size() == 1 ? 0 : processor]; }
  bool queued() const { return queue != 0; }
};

struct Memories {
  std::optional<std::size_t> count;  ///< As many as processors when absent.
};

struct Traffic {
  std::string pattern = "uniform";
  double fraction = 0;
  std::size_t module = 0;
  double bias = 0;
  std::string file;
  std::shared_ptr<const TrafficMatrix> matrix;  ///< What `file` holds.
};

/// How long to simulate and how to judge. Absent values are found while running.
struct RunControl {
  std::uint64_t seed = 1;
  double confidence = 0.95;
  double precision = 0.01;
  double tolerance = 0.05;
  std::size_t replications = 16;
  std::optional<std::uint64_t> warmup;
  std::optional<std::uint64_t> length;
  std::optional<std::uint64_t> budget;
};

struct Scenario {
  Network network;
  Processors processors;
  Memories memories;
  Traffic traffic;
  RunControl run;

  std::size_t module_count() const { return memories.count.value_or(processors.count); }
};

}  // namespace crosspoint
