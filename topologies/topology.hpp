// The table of topologies. Each row is defined in the file of its name in kinds/.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/conflict.hpp"
#include "topologies/dimensions.hpp"

namespace crosspoint {

struct Wiring;

inline constexpr std::size_t most_links = std::size_t{1} << 22U;

/// A fault of the keys that shows only while a network is built.
struct Unbuildable : std::invalid_argument {
  explicit Unbuildable(Conflict found)
      : std::invalid_argument(found.key + ": " + found.complaint), conflict(std::move(found)) {}

  Conflict conflict;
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

  /// The number of links that leave a switch.
  std::size_t links() const;
  /// The places where a packet can wait: the sources and those links.
  std::size_t ports() const { return sources + links(); }
};

struct Topology {
  /// What carries the packets.
  enum class Medium { switches, one_switch, buses, platform };

  std::string_view name;
  std::string_view help;  ///< A sentence that names it.
  /// The keys that it heeds, among those that affect only some topologies.
  std::vector<std::string_view> keys;
  Medium medium = Medium::switches;
  /// Why it cannot have these dimensions, if so. Null if it can have any.
  std::optional<Conflict> (*check)(const Dimensions&) = nullptr;

  // A topology gives one of the next two.
  /// For one path between each pair, through stages of equal switches. The graph follows from it.
  Shape (*shape)(const Dimensions&) = nullptr;
  /// For any other network. If it gives no routing, packets take the shortest paths.
  Wiring (*wire)(const Dimensions&, Direction) = nullptr;

  // For the patterns that depend on the topology.
  /// Into how many equal tiles the processors and the modules fall, in order. 0 or null if none.
  std::size_t (*tiles)(const Dimensions&) = nullptr;
  /// The sizes of the digits that are a processor's coordinates, the lowest first; empty if it has
  /// none. With null its number is the only one.
  std::vector<std::size_t> (*digits)(const Dimensions&) = nullptr;
  /// For pictures: the sides of a grid that its switches fill, in the order of their numbers. Null
  /// if they form none.
  std::vector<std::size_t> (*floor_plan)(const Dimensions&) = nullptr;

  bool reads(std::string_view key) const;
  /// Builds the graph and its routing, with any extra stages, dilation, copies and failed links.
  /// Throws Unbuildable.
  Wiring wiring(const Dimensions& dimensions, Direction direction) const;
  /// The same, built only once for all who ask at about the same time.
  std::shared_ptr<const Wiring> shared_wiring(const Dimensions& dimensions,
                                              Direction direction) const;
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
Topology clos_topology();
Topology fat_tree_topology();
Topology mesh_topology();
Topology torus_topology();
Topology hierarchy_topology();
Topology listed_graph_topology();

}  // namespace crosspoint
