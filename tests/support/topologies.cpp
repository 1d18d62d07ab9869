#include "tests/support/topologies.hpp"

#include <array>

#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

constexpr std::array<std::uint32_t, 3> port_numbers{0, 1, 2};

/// Port 0 is for the terminals, port 1 for the next switch, and the last for the one before.
class ChainRouting final : public RoutingFunction {
 public:
  explicit ChainRouting(std::size_t length) : length_(length) {}

  std::size_t port_back(std::size_t node) const { return node + 1 < length_ ? 2 : 1; }

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const std::size_t along = destination > node ? 1 : port_back(node);
    return {&port_numbers.at(destination == node ? 0 : along), 1};
  }
  std::size_t most_hops() const override { return length_; }

 private:
  std::size_t length_;
};

Wiring wire_chain(std::size_t length, std::uint32_t first_delay, std::uint32_t first_slots) {
  auto routing = std::make_unique<ChainRouting>(length);
  Graph graph(length, length);
  for (std::size_t node = 0; node < length; ++node) {
    const std::size_t ports = node == 0 || node + 1 == length ? 2 : 3;
    graph.add_switch({ports, ports}, 1);
    graph.connect({Graph::terminal(node), Graph::port(node, 0)});
    graph.connect({Graph::port(node, 0), Graph::terminal(node)});
    if (node > 0) {
      const Graph::Port left = Graph::port(node - 1, 1);
      const Graph::Port right = Graph::port(node, routing->port_back(node));
      const std::uint32_t delay = node == 1 ? first_delay : 0;
      const std::uint32_t slots = node == 1 ? first_slots : 0;
      graph.connect({left, right, delay, slots});
      graph.connect({right, left, delay, slots});
    }
  }
  return {std::move(graph), std::move(routing)};
}

class DetourRouting final : public RoutingFunction {
 public:
  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    return std::span(port_numbers).subspan(node == 0 ? 0 : destination, node == 0 ? 2 : 1);
  }
  std::size_t most_hops() const override { return 2; }
};

Wiring wire_detour(const Dimensions& sizes, Direction direction) {
  if (direction == Direction::replies) {
    return crossbar_topology().wiring(sizes, direction);
  }
  Graph graph(2, 2);
  graph.add_switch({1, 2}, 1);
  graph.add_switch({3, 2}, 2);
  graph.connect({Graph::terminal(0), Graph::port(0, 0)});
  graph.connect({Graph::terminal(1), Graph::port(1, 2)});
  for (std::size_t port = 0; port < 2; ++port) {
    graph.connect({Graph::port(0, port), Graph::port(1, port), port == 1 ? 9U : 0U});
    graph.connect({Graph::port(1, port), Graph::terminal(port)});
  }
  return {std::move(graph), std::make_unique<DetourRouting>()};
}

}  // namespace

const Topology& detour_topology() {
  static const Topology row{.name = "detour", .wire = wire_detour};
  return row;
}

const Topology& chain_topology() {
  static const Topology row{.name = "chain", .wire = [](const Dimensions& sizes, Direction) {
                              return wire_chain(sizes.processors, 0, 0);
                            }};
  return row;
}

const Topology& uneven_chain_topology() {
  static const Topology row{.name = "uneven-chain", .wire = [](const Dimensions& sizes, Direction) {
                              return wire_chain(sizes.processors, 5, 7);
                            }};
  return row;
}

const Topology& omega_graph_topology() {
  static const Topology row{.name = "omega-graph",
                            .keys = {"network.radix"},
                            .wire = [](const Dimensions& sizes, Direction direction) {
                              return omega_topology().wiring(sizes, direction);
                            }};
  return row;
}

}  // namespace crosspoint
