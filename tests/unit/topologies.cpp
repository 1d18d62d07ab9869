#include <cmath>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "topologies/multistage.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

using Lines = std::vector<std::size_t>;

Shape square(Chosen<Topology> topology, std::size_t radix, int stages) {
  const auto ports = static_cast<std::size_t>(std::lround(std::pow(radix, stages)));
  return topology->shape({ports, ports, radix});
}

/// Whether every processor can reach the module of its own number at once.
bool passes_identity(const Multistage& wiring) {
  std::set<std::pair<std::size_t, std::size_t>> used;
  for (std::size_t port = 0; port < wiring.lines(0); ++port) {
    const Lines path = wiring.path(port, port);
    for (std::size_t level = 0; level < path.size(); ++level) {
      used.emplace(level, path[level]);
    }
  }
  return used.size() == wiring.lines(0) * (wiring.stages() + 1);
}

TEST_CASE("Each wiring moves the digits of a line as its definition says") {
  // From 0110 to 1011. Omega rotates left before each stage. The butterfly exchanges the lowest
  // digit with digits 3, 2 and 1 in turn. The baseline rotates the lowest 4, 3 and 2 digits right.
  CHECK(Multistage(square("omega", 2, 4)).path(6, 11) ==
        Lines{0b0110, 0b1101, 0b1010, 0b0101, 0b1011});
  CHECK(Multistage(square("butterfly", 2, 4)).path(6, 11) ==
        Lines{0b0110, 0b0111, 0b1110, 0b1011, 0b1011});
  CHECK(Multistage(square("baseline", 2, 4)).path(6, 11) ==
        Lines{0b0110, 0b0111, 0b1010, 0b1001, 0b1011});
  CHECK(passes_identity(Multistage(square("omega", 3, 3))));
  CHECK_FALSE(passes_identity(Multistage(square("baseline", 2, 3))));
}

Lines path_in(const Wiring& wiring, std::size_t source, std::size_t destination) {
  Lines links;
  wiring.walk(
      source, destination, [](std::uint32_t) { return 0U; },
      [&](std::size_t link) { links.push_back(link); });
  return links;
}

/// The switches on a path, each by its stage and its place there.
std::vector<std::pair<std::size_t, std::size_t>> switches_on(const Graph& graph,
                                                             const Lines& path) {
  std::vector<std::pair<std::size_t, std::size_t>> passed;
  for (const std::size_t link : std::span(path).subspan(1)) {
    const Graph::Node& node = graph.switches()[graph.links()[link].from.node];
    passed.emplace_back(node.stage, (link - graph.first_link(node.stage)) / node.size.outputs);
  }
  return passed;
}

TEST_CASE("Every path ends at its module, and its reply retraces it") {
  const Scenario scenario = scenario_of(
      std::string("load=1 ") +
      GENERATE("count=8", "count=9 radix=3", "topology=butterfly count=16",
               "topology=butterfly count=27 radix=3", "topology=baseline count=64 radix=4",
               "topology=shuffle stages=[[3,2],[3,2]] count=9 memories.count=4",
               "topology=shuffle stages=[[2,5],[4,1],[3,2]] count=24 memories.count=10",
               "topology=crossbar count=5 memories.count=7"));
  const Wiring out = scenario.network.topology->wiring(scenario.dimensions(), Direction::requests);
  const Wiring back = scenario.network.topology->wiring(scenario.dimensions(), Direction::replies);
  const std::size_t modules = scenario.module_count();
  for (std::size_t pair = 0; pair < scenario.processors.count * modules; ++pair) {
    const Lines there = path_in(out, pair / modules, pair % modules);
    const Lines home = path_in(back, pair % modules, pair / modules);
    REQUIRE(out.graph.links()[there.back()].to.index == pair % modules);
    REQUIRE(back.graph.links()[home.back()].to.index == pair / modules);
    auto retraced = switches_on(back.graph, home);
    std::ranges::reverse(retraced);
    for (auto& [stage, place] : retraced) {
      stage = back.graph.stages() + 1 - stage;
    }
    REQUIRE(retraced == switches_on(out.graph, there));
  }
}

TEST_CASE("A graph refuses links that cannot be") {
  Graph graph(1, 1);
  CHECK_THROWS_WITH(graph.add_switch({1, 1}, 2), Catch::Contains("out of order"));
  const std::size_t node = graph.add_switch({2, 2}, 1);
  graph.connect({Graph::terminal(0), Graph::port(node, 0)});
  graph.connect({Graph::port(node, 0), Graph::terminal(0)});
  CHECK_FALSE(graph.is_complete());
  CHECK_THROWS_WITH(graph.connect({Graph::terminal(0), Graph::port(node, 1)}),
                    Catch::Contains("twice"));
  CHECK_THROWS_WITH(graph.connect({Graph::port(node, 0), Graph::terminal(0)}),
                    Catch::Contains("twice"));
  CHECK_THROWS_WITH(graph.connect({Graph::port(node, 2), Graph::terminal(0)}),
                    Catch::Contains("does not exist"));
  CHECK_THROWS_WITH(graph.connect({Graph::port(node, 1), Graph::port(node, 1)}),
                    Catch::Contains("to itself"));
}

TEST_CASE("Hardware is counted as in Table 4 of Bhuyan, Yang and Agrawal 1989") {
  const auto counts = [](const std::string& settings) {
    const Measurements cost =
        solve("hardware-cost", scenario_of("count=16 load=1 " + settings)).values;
    return std::vector{cost.at({Quantity::crosspoints}), cost.at({Quantity::arbiters}),
                       cost.at({Quantity::bus_load})};
  };
  CHECK(counts("topology=crossbar memories.count=32") == std::vector<double>{512, 32, 16});
  CHECK(counts("topology=bus memories.count=32 buses=4") == std::vector<double>{192, 33, 48});
  // N log N arbiters, two for each switch of four crosspoints.
  CHECK(counts("") == std::vector<double>{128, 64, 1});
}

}  // namespace
}  // namespace crosspoint
