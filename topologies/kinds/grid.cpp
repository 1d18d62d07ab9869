// Meshes and tori. The digits of a node's number are its coordinates, with dimension 0 the lowest.
// A switch has an output up and one down in each dimension, as far as it has such neighbours, and
// then those of its terminals. Its inputs come from the same neighbours in the same order.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "topologies/draft.hpp"
#include "topologies/paths/shortest_paths.hpp"
#include "topologies/topology.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

/// Unless they are given, those of the squarest rectangle with a node for each processor.
std::vector<std::size_t> sides_of(const Dimensions& sizes) {
  if (!sizes.sides.empty()) {
    return sizes.sides;
  }
  auto height = static_cast<std::size_t>(std::sqrt(static_cast<double>(sizes.processors)));
  while (sizes.processors % height != 0) {
    --height;
  }
  return {sizes.processors / height, height};
}

/// In floating point, since the product of a wrong list can pass any integer.
double nodes_in(const std::vector<std::size_t>& sides) {
  return std::accumulate(sides.begin(), sides.end(), 1.0, std::multiplies{});
}

class Grid {
 public:
  Grid(const Dimensions& sizes, bool wraps) : wraps_(wraps) {
    std::ranges::copy_if(sides_of(sizes), std::back_inserter(sides_),
                         [](std::size_t side) { return side > 1; });
    nodes_ = static_cast<std::size_t>(nodes_in(sides_));
    for (std::size_t node = 0; node < nodes_; ++node) {
      std::uint16_t ports = 0;
      for (std::size_t rest = node; const std::size_t side : sides_) {
        const Place place{static_cast<std::uint16_t>(rest % side), ports};
        places_.push_back(place);
        ports = static_cast<std::uint16_t>(port_down(place, side) + (has_down(place) ? 1 : 0));
        rest /= side;
      }
      ports_.push_back(ports);
    }
  }

  /// Where a node stands in one dimension.
  struct Place {
    std::uint16_t coordinate;
    std::uint16_t first_port;
  };

  bool wraps() const { return wraps_; }
  std::size_t nodes() const { return nodes_; }
  const std::vector<std::size_t>& sides() const { return sides_; }
  Place place(std::size_t node, std::size_t dimension) const {
    return places_[node * sides_.size() + dimension];
  }
  /// The number of a node's ports that lead to neighbours.
  std::size_t ports(std::size_t node) const { return ports_[node]; }

  bool has_up(Place place, std::size_t side) const {
    return wraps_ || place.coordinate + 1U < side;
  }
  bool has_down(Place place) const { return wraps_ || place.coordinate > 0; }
  std::size_t port_down(Place place, std::size_t side) const {
    return place.first_port + (has_up(place, side) ? 1 : 0);
  }

  /// The lowest in which two different nodes differ.
  std::size_t dimension_between(std::size_t one, std::size_t other) const {
    std::size_t dimension = 0;
    while (place(one, dimension).coordinate == place(other, dimension).coordinate) {
      ++dimension;
    }
    return dimension;
  }

 private:
  bool wraps_;
  std::vector<std::size_t> sides_;
  std::size_t nodes_;
  std::vector<Place> places_;
  std::vector<std::uint16_t> ports_;
};

class DimensionOrderRouting final : public RangeRouting {
 public:
  /// `sources` are their nodes, and `exits` the outputs that lead into the destinations.
  DimensionOrderRouting(Grid grid, std::vector<std::size_t> sources, std::vector<Graph::Port> exits)
      : RangeRouting(2 * grid.sides().size() + exits.size()),
        grid_(std::move(grid)),
        sources_(std::move(sources)),
        exits_(std::move(exits)) {}

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const Graph::Port exit = exits_[destination];
    if (node == exit.node) {
      return range(exit.index);
    }
    const std::size_t dimension = grid_.dimension_between(node, exit.node);
    const std::size_t side = grid_.sides()[dimension];
    const Grid::Place here = grid_.place(node, dimension);
    const std::size_t there = grid_.place(exit.node, dimension).coordinate;
    const bool is_above = there > here.coordinate;
    if (!grid_.wraps()) {
      return range(is_above ? here.first_port : grid_.port_down(here, side));
    }
    const std::size_t up = there + (is_above ? 0 : side) - here.coordinate;
    return range(here.first_port + (2 * up > side ? 1 : 0), 2 * up == side ? 2 : 1);
  }

  /// The switches of a column send the packets for other columns the same way.
  std::size_t first_alike(std::size_t node) const override {
    return grid_.sides().empty() ? node : grid_.place(node, 0).coordinate;
  }
  bool is_local(std::size_t node, std::size_t destination) const override {
    return first_alike(node) == first_alike(exits_[destination].node);
  }

  std::size_t most_hops() const override {
    std::size_t hops = 1;
    for (const std::size_t side : grid_.sides()) {
      hops += grid_.wraps() ? side / 2 : side - 1;
    }
    return hops;
  }
  bool has_choices() const override {
    return grid_.wraps() &&
           std::ranges::any_of(grid_.sides(), [](std::size_t side) { return side % 2 == 0; });
  }

  /// In a ring of up to three, no packet takes two links.
  Deadlock deadlock() const override {
    const auto is_long = [](std::size_t side) { return side > 3; };
    return grid_.wraps() && std::ranges::any_of(grid_.sides(), is_long)
               ? Deadlock::never_with_two_classes
               : Deadlock::never;
  }

  bool has_channel_classes() const override { return grid_.wraps(); }
  /// In either direction of a ring, one class then holds the packets that wrap round. They go half
  /// way at most, so neither class closes the ring.
  std::uint8_t channel_class(std::size_t node, std::size_t source,
                             std::size_t destination) const override {
    const std::size_t target = exits_[destination].node;
    if (node == target) {
      return 0;
    }
    const std::size_t dimension = grid_.dimension_between(node, target);
    return grid_.place(sources_[source], dimension).coordinate >
                   grid_.place(target, dimension).coordinate
               ? 2
               : 1;
  }

 private:
  Grid grid_;
  std::vector<std::size_t> sources_;
  std::vector<Graph::Port> exits_;
};

/// The node of each of `count` terminals. Successive ones share a node.
std::vector<std::size_t> spread(std::size_t count, const std::vector<std::size_t>& listed,
                                std::size_t nodes) {
  const std::size_t each = count / (listed.empty() ? nodes : listed.size());
  std::vector<std::size_t> places;
  for (std::size_t index = 0; index < count; ++index) {
    places.push_back(listed.empty() ? index / each : listed[index / each]);
  }
  return places;
}

void join_neighbours(Draft& draft, const Grid& grid, std::size_t node) {
  std::size_t weight = 1;
  for (std::size_t dimension = 0; dimension < grid.sides().size(); ++dimension) {
    const std::size_t side = grid.sides()[dimension];
    const Grid::Place here = grid.place(node, dimension);
    if (grid.has_up(here, side)) {
      const std::size_t next =
          node - here.coordinate * weight + (here.coordinate + 1U) % side * weight;
      const Graph::Port up = Graph::port(node, here.first_port);
      const Graph::Port down = Graph::port(next, grid.port_down(grid.place(next, dimension), side));
      const auto cable = static_cast<std::uint32_t>(node * grid.sides().size() + dimension);
      draft.connect({.from = up, .to = down, .cable = cable});
      draft.connect({.from = down, .to = up, .cable = cable});
    }
    weight *= side;
  }
}

template <bool Wraps>
Wiring wire_grid(const Dimensions& sizes, Direction direction) {
  Grid grid(sizes, Wraps);
  auto sources = spread(sizes.processors, sizes.processor_nodes, grid.nodes());
  auto destinations = spread(sizes.modules, sizes.module_nodes, grid.nodes());
  if (direction == Direction::replies) {
    std::swap(sources, destinations);
  }
  Draft draft(sources.size(), destinations.size());
  for (std::size_t node = 0; node < grid.nodes(); ++node) {
    draft.add_switch({grid.ports(node), grid.ports(node)});
    join_neighbours(draft, grid, node);
  }
  for (std::size_t source = 0; source < sources.size(); ++source) {
    draft.connect({Graph::terminal(source), draft.new_input(sources[source])});
  }
  std::vector<Graph::Port> exits;
  for (std::size_t index = 0; index < destinations.size(); ++index) {
    draft.connect(
        {exits.emplace_back(draft.new_output(destinations[index])), Graph::terminal(index)});
  }
  return {draft.finish().graph,
          std::make_unique<DimensionOrderRouting>(std::move(grid), std::move(sources),
                                                  std::move(exits)),
          {[](std::size_t node) { return std::to_string(node); }, "node"}};
}

/// `section` is "processors" or "memories".
std::optional<Conflict> check_places(const std::string& section, std::size_t count,
                                     const std::vector<std::size_t>& listed, std::size_t nodes) {
  if (!listed.empty() && std::ranges::max(listed) >= nodes) {
    return {{section + ".nodes", fmt::format("names node {}; the nodes are 0 to {}",
                                             std::ranges::max(listed), nodes - 1)}};
  }
  if (!listed.empty() && count % listed.size() != 0) {
    return {{section + ".count",
             fmt::format("is no multiple of the {} nodes in {}.nodes", listed.size(), section)}};
  }
  if (listed.empty() && count % nodes != 0) {
    return {{section + ".count",
             fmt::format("gives {} to place, which is no multiple of the {} nodes; {}.nodes puts "
                         "them at only some",
                         count, nodes, section)}};
  }
  return std::nullopt;
}

std::optional<Conflict> check_grid(const Dimensions& sizes) {
  constexpr std::size_t most_nodes = 65'536;
  const double nodes = nodes_in(sides_of(sizes));
  if (nodes > most_nodes) {
    return {{"network.sides", fmt::format("makes {} nodes; the limit is {}", nodes, most_nodes)}};
  }
  if (sizes.up_down && nodes > most_searched_switches) {
    return {{sizes.failed_links.any() ? "network.failed_links" : "network.up_down",
             fmt::format("needs up-down routing, which takes up to {} nodes; there are {}",
                         most_searched_switches, nodes)}};
  }
  const auto count = static_cast<std::size_t>(nodes);
  const auto conflict = check_places("processors", sizes.processors, sizes.processor_nodes, count);
  return conflict ? conflict : check_places("memories", sizes.modules, sizes.module_nodes, count);
}

/// A node is a tile if all have their share of the terminals; else there is none.
std::size_t tiles_of_grid(const Dimensions& sizes) {
  const bool is_even = sizes.processor_nodes.empty() && sizes.module_nodes.empty();
  return is_even ? static_cast<std::size_t>(nodes_in(sides_of(sizes))) : 0;
}

std::vector<std::size_t> digits_of_grid(const Dimensions& sizes) {
  return tiles_of_grid(sizes) == sizes.processors ? sides_of(sizes) : std::vector<std::size_t>{};
}

Topology grid_topology(std::string_view name, std::string_view help,
                       Wiring (*wire)(const Dimensions&, Direction)) {
  return {.name = name,
          .help = help,
          .keys = {"network.sides", "processors.nodes", "memories.nodes", "network.up_down",
                   "network.dilation", "network.failed_links"},
          .check = check_grid,
          .wire = wire,
          .tiles = tiles_of_grid,
          .digits = digits_of_grid,
          .floor_plan = sides_of};
}

}  // namespace

Topology mesh_topology() {
  return grid_topology("mesh", "A mesh is a grid of any dimension, with dimension-order routing.",
                       wire_grid<false>);
}

Topology torus_topology() {
  Topology torus = grid_topology("torus", "A torus closes its rows into rings.", wire_grid<true>);
  torus.keys.emplace_back("network.path_choice");
  return torus;
}

}  // namespace crosspoint
