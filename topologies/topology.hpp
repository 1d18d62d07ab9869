// The table of topologies. Each row is defined in the file of its name in kinds/.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/conflict.hpp"
#include "topologies/shape.hpp"

namespace crosspoint {

struct Wiring;

/// The values of the keys that a topology can read.
struct Dimensions {
  std::size_t processors = 0;
  std::size_t modules = 0;
  std::size_t radix = 0;
  std::span<const SwitchSize> stages;
};

/// Requests go from processors to modules, and replies back.
enum class Direction { requests, replies };

/// The size of a network, for those who need no more of it.
struct Census {
  struct Stage {
    std::size_t inputs = 0;  ///< Of all its switches together.
    std::size_t outputs = 0;
  };

  std::size_t sources = 0;
  std::vector<Stage> stages;
  std::size_t crosspoints = 0;    ///< The pairs of an input and an output of one switch.
  std::size_t most_hops = 0;      ///< The switches on the longest path.
  std::size_t longest_delay = 0;  ///< Among the links that have one of their own.

  /// Those that leave a switch.
  std::size_t links() const;
  /// The places where a packet can wait: the sources and those links.
  std::size_t ports() const { return sources + links(); }
};

struct Topology {
  /// What carries the packets.
  enum class Medium { switches, one_switch, buses, platform };

  std::string_view name;
  std::string_view help;               ///< A sentence that names it.
  std::vector<std::string_view> keys;  ///< Those that have an effect on some topologies only.
  Medium medium = Medium::switches;
  /// Why it cannot have these dimensions, if so. Null if it can have any.
  std::optional<Conflict> (*check)(const Dimensions&) = nullptr;

  // A topology gives one of the next two.
  /// For one path between each pair, through stages of equal switches. The graph follows from it.
  Shape (*shape)(const Dimensions&) = nullptr;
  /// For any other network.
  Wiring (*wire)(const Dimensions&, Direction) = nullptr;

  Wiring wiring(const Dimensions& dimensions, Direction direction) const;
  Census census(const Dimensions& dimensions) const;

  static const std::vector<Topology>& all();
};

Topology omega_topology();
Topology butterfly_topology();
Topology baseline_topology();
Topology shuffle_topology();
Topology crossbar_topology();
Topology bus_topology();
Topology platform_topology();

}  // namespace crosspoint
