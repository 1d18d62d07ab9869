#include "topologies/topology.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "support/memo.hpp"
#include "topologies/multistage.hpp"
#include "topologies/paths/extra_stages.hpp"
#include "topologies/paths/failures.hpp"
#include "topologies/paths/shortest_paths.hpp"
#include "topologies/paths/widening.hpp"

namespace crosspoint {
namespace {

Wiring plain_wiring(const Topology& topology, const Dimensions& sizes, Direction direction) {
  if (topology.shape == nullptr) {
    return topology.wire(sizes, direction);
  }
  const Shape shape = topology.shape(sizes);
  if (sizes.extra_stages >= shape.stages()) {
    throw Unbuildable(
        {"network.extra_stages",
         fmt::format("is too many; {} make a Beneš network of this size", shape.stages() - 1)});
  }
  return sizes.extra_stages > 0 ? with_extra_stages(shape, sizes.extra_stages, direction)
                                : Multistage(shape).wiring(direction);
}

/// The network before any link fails.
Wiring whole_wiring(const Topology& topology, const Dimensions& sizes, Direction direction) {
  Wiring plain = plain_wiring(topology, sizes, direction);
  if (!plain.graph.is_complete()) {
    throw std::logic_error("the " + std::string(topology.name) +
                           " topology leaves a port without a link");
  }
  const std::size_t lanes = sizes.dilation * sizes.copies;
  if (lanes == 1) {
    return plain;
  }
  if (plain.graph.links().size() * lanes > most_links) {
    throw Unbuildable({sizes.copies > 1 ? "network.copies" : "network.dilation",
                       fmt::format("needs more than {} links", most_links)});
  }
  return widened(std::move(plain), sizes);
}

void check_connected(const Wiring& wiring, Direction direction) {
  for (std::size_t destination = 0; destination < wiring.cut_off.size(); ++destination) {
    const std::vector<bool>& cut = wiring.cut_off[destination];
    if (const auto source = std::ranges::find(cut, true); source != cut.end()) {
      const bool back = direction == Direction::replies;
      throw Unbuildable(
          {"network.links",
           fmt::format("the graph is disconnected: no path leads from {}{} to {}{}",
                       back ? 'm' : 'p', source - cut.begin(), back ? 'p' : 'm', destination),
           true});
    }
  }
}

}  // namespace

const std::vector<Topology>& Topology::all() {
  static const std::vector<Topology> topologies{
      omega_topology(),        butterfly_topology(), baseline_topology(), shuffle_topology(),
      crossbar_topology(),     bus_topology(),       platform_topology(), clos_topology(),
      fat_tree_topology(),     mesh_topology(),      torus_topology(),    hierarchy_topology(),
      listed_graph_topology(),
  };
  return topologies;
}

bool Topology::reads(std::string_view key) const {
  return std::ranges::count(keys, key) > 0;
}

Wiring Topology::wiring(const Dimensions& dimensions, Direction direction) const {
  Wiring result = whole_wiring(*this, dimensions, direction);
  const bool is_searched = !result.routing || dimensions.up_down;
  if (!result.routing || (is_searched && !dimensions.failed_links.any())) {
    route_by_search(result, links_on(result.graph, {}), dimensions);
    check_connected(result, direction);
  }
  if (dimensions.failed_links.any()) {
    const std::set<std::uint32_t> cables =
        direction == Direction::requests
            ? failed_cables(result, dimensions)
            : failed_cables(whole_wiring(*this, dimensions, Direction::requests), dimensions);
    result.failed = links_on(result.graph, cables);
    if (is_searched) {
      route_by_search(result, result.failed, dimensions);
    } else {
      avoid_failed_links(result, result.failed);
    }
  }
  if (shape == nullptr || dimensions.is_altered()) {
    result.tabulate();
  }
  return result;
}

std::shared_ptr<const Wiring> Topology::shared_wiring(const Dimensions& dimensions,
                                                      Direction direction) const {
  const auto build = [&] { return wiring(dimensions, direction); };
  if (shape != nullptr && !dimensions.is_altered()) {
    return std::make_shared<Wiring>(build());  // Its census needs no graph, so few ask for it.
  }
  static Memo<std::tuple<std::string, Direction, Dimensions>, Wiring> built;
  return built.get({std::string(name), direction, dimensions}, build);
}

Census Topology::census(const Dimensions& dimensions) const {
  Census result{dimensions.processors};
  if (shape != nullptr && !dimensions.is_altered()) {
    // Without building the graph, which may be past the limits that the census is to check.
    const Shape sizes = shape(dimensions);
    for (std::size_t stage = 1; stage <= sizes.stages(); ++stage) {
      result.stages.push_back({sizes.lines(stage - 1), sizes.lines(stage)});
      result.crosspoints += sizes.lines(stage - 1) * sizes.switches[stage - 1].outputs;
    }
    result.most_hops = sizes.stages();
    return result;
  }
  const auto shared = shared_wiring(dimensions, Direction::requests);
  const Wiring& built = *shared;
  result.stages.resize(built.graph.stages());
  for (const Graph::Node& node : built.graph.switches()) {
    result.stages[node.stage - 1].inputs += node.size.inputs;
    result.stages[node.stage - 1].outputs += node.size.outputs;
    result.crosspoints += node.size.inputs * node.size.outputs;
  }
  result.longest_delay = std::ranges::max(built.graph.links(), {}, &Graph::Link::delay).delay;
  result.most_hops = built.routing->most_hops();
  return result;
}

std::size_t Census::links() const {
  return std::accumulate(stages.begin(), stages.end(), std::size_t{0},
                         [](std::size_t sum, const Stage& stage) { return sum + stage.outputs; });
}

}  // namespace crosspoint
