// The Clos network of three stages. Each switch of the first has network.radix processors, and a
// link to every middle switch. Those are crossbars, with a link to every switch of the last stage.
#include <fmt/format.h>

#include "topologies/topology.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

class MiddleStageRouting final : public RangeRouting {
 public:
  MiddleStageRouting(std::size_t edges, std::size_t middles, std::size_t per_edge)
      : RangeRouting(std::max({edges, middles, per_edge})),
        edges_(edges),
        middles_(middles),
        per_edge_(per_edge) {}

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    if (node < edges_) {
      return range(0, middles_);
    }
    return range(node < edges_ + middles_ ? destination / per_edge_ : destination % per_edge_);
  }
  std::size_t most_hops() const override { return 3; }
  bool has_choices() const override { return middles_ > 1; }

 private:
  std::size_t edges_;  ///< The switches of the first stage, and of the last.
  std::size_t middles_;
  std::size_t per_edge_;  ///< The destinations of one.
};

std::size_t edge_switches(const Dimensions& sizes) {
  return sizes.processors / sizes.radix;
}

Wiring wire_three_stages(const Dimensions& sizes, Direction direction) {
  const std::size_t edges = edge_switches(sizes);
  const std::size_t middles = sizes.middle_switches.value_or(sizes.radix);
  const std::size_t banks = sizes.modules / edges;
  const std::size_t last = edges + middles;
  Graph graph(sizes.processors, sizes.modules);
  for (std::size_t node = 0; node < last + edges; ++node) {
    if (node < edges) {
      graph.add_switch({sizes.radix, middles}, 1);
    } else if (node < last) {
      graph.add_switch({edges, edges}, 2);
    } else {
      graph.add_switch({middles, banks}, 3);
    }
  }
  for (std::size_t index = 0; index < sizes.processors; ++index) {
    graph.connect({Graph::terminal(index), Graph::port(index / sizes.radix, index % sizes.radix)});
  }
  for (std::size_t edge = 0; edge < edges; ++edge) {
    for (std::size_t middle = 0; middle < middles; ++middle) {
      graph.connect({Graph::port(edge, middle), Graph::port(edges + middle, edge)});
      graph.connect({Graph::port(edges + middle, edge), Graph::port(last + edge, middle)});
    }
  }
  for (std::size_t index = 0; index < sizes.modules; ++index) {
    graph.connect({Graph::port(last + index / banks, index % banks), Graph::terminal(index)});
  }
  const bool back = direction == Direction::replies;
  return {back ? graph.reversed() : std::move(graph),
          std::make_unique<MiddleStageRouting>(edges, middles, back ? sizes.radix : banks)};
}

std::optional<Conflict> check_three_stages(const Dimensions& sizes) {
  if (sizes.processors % sizes.radix != 0) {
    return {{"processors.count",
             fmt::format("does not fit the Clos network, which takes a multiple of network.radix "
                         "({}), the processors of one switch",
                         sizes.radix)}};
  }
  if (sizes.modules % edge_switches(sizes) != 0) {
    return {{"memories.count", fmt::format("does not fit the Clos network, which takes a multiple "
                                           "of the {} switches of its last stage",
                                           edge_switches(sizes))}};
  }
  if (2 * edge_switches(sizes) * sizes.middle_switches.value_or(0) > most_links) {
    return {{"network.middle_switches", fmt::format("needs more than {} links", most_links)}};
  }
  return std::nullopt;
}

}  // namespace

Topology clos_topology() {
  return {.name = "clos",
          .help = "A clos network has three stages, and a path through each middle switch.",
          .keys = {"network.radix", "network.middle_switches", "network.dilation", "network.copies",
                   "network.failed_links", "network.path_choice"},
          .check = check_three_stages,
          .wire = wire_three_stages,
          .tiles = edge_switches};
}

}  // namespace crosspoint
