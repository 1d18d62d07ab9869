// The paths of the topologies, against counts and searches that know nothing of their routing.
#include <fmt/format.h>

#include <set>

#include "scenario/reach.hpp"
#include "scenario/traffic/patterns.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "topologies/paths/dependencies.hpp"
#include "topologies/paths/failures.hpp"

namespace crosspoint::paths {
namespace {

using Path = std::vector<std::size_t>;

/// Unbounded buffers let any routing through.
Scenario network(const std::string& settings) {
  return scenario_of("load=1 replies=true buffer=unbounded " + settings);
}

std::vector<Path> all_paths(const Wiring& wiring, std::size_t source, std::size_t destination) {
  std::vector<Path> done;
  for (std::vector<Path> open{{source}}; !open.empty();) {
    const Path path = open.back();
    open.pop_back();
    const Graph::Port end = wiring.graph.links()[path.back()].to;
    REQUIRE(path.size() <= wiring.routing->most_hops() + 1);
    if (end.is_terminal()) {
      REQUIRE(end.index == destination);
      done.push_back(path);
      continue;
    }
    for (const std::uint32_t output : wiring.routing->outputs(end.node, destination)) {
      open.push_back(path);
      open.back().push_back(wiring.graph.link_from(end.node, output));
    }
  }
  return done;
}

/// Over all pairs.
struct PathCounts {
  explicit PathCounts(const Wiring& wiring) {
    const Graph& graph = wiring.graph;
    for (std::size_t pair = 0; pair < graph.sources() * graph.destinations(); ++pair) {
      const auto paths = all_paths(wiring, pair % graph.sources(), pair / graph.sources());
      REQUIRE_FALSE(paths.empty());
      most = std::max(most, paths.size());
      hops += static_cast<double>(std::ranges::count_if(paths.front(), [&](std::size_t link) {
        const Graph::Port end = graph.links()[link].to;
        return !end.is_terminal() && !graph.switches()[end.node].is_passage;
      }));
    }
    hops /= static_cast<double>(graph.sources() * graph.destinations());
  }

  std::size_t most = 0;
  double hops = 0;
};

// In a row of k nodes two are (k² - 1) / 3k apart on average, and in a ring of even k, k / 4.
TEST_CASE("Each topology has as many paths, and as long ones, as its definition says") {
  const auto [settings, most, hops] = GENERATE(table<std::string, std::size_t, double>({
      {"count=16 extra_stages=1", 2, 5},
      {"count=16 extra_stages=3 topology=baseline", 8, 7},
      {"count=27 radix=3 extra_stages=2 topology=butterfly", 9, 5},
      {"count=8 dilation=2", 8, 3},
      {"count=8 copies=3", 3, 3},
      {"count=8 copies=2 dilation=2 extra_stages=1", 2 * 16 * 2, 4},
      {"topology=shuffle count=12 memories.count=6 copies=2", 2, 3},
      {"topology=clos count=12 radix=3 middle_switches=5 memories.count=8", 5, 3},
      {"topology=fat-tree count=27 radix=3 memories.count=18", 9, (3 * 1 + 6 * 3 + 18 * 5) / 27.0},
      {"topology=mesh count=12 sides=[4,3]", 1, 1 + 15.0 / 12 + 8.0 / 9},
      {"topology=mesh count=16 sides=[2,1,2,2]", 1, 2.5},
      {"topology=mesh count=9 memories.nodes=[4]", 1, 1 + 12.0 / 9},
      {"topology=mesh count=3 sides=[3] dilation=2", 8, 1 + 8.0 / 9},
      {"topology=torus count=24 sides=[6,4]", 4, 1 + 1.5 + 1},
      {"topology=torus count=5", 1, 1 + 6.0 / 5},
      {"topology=mesh count=9 up_down=true", 6, 1 + 16.0 / 9},
      // Of 12 tiles, the own takes one hop, 3 take four with a butterfly's two, and 8 take three.
      {R"(topology=hierarchy count=48 memories.count=24 level=[{name="t",size=4},)"
       R"({name="g",size=4,ports=2,radix=2},{name="c",size=3,pairwise=true,ports=2}] buffer=4)",
       1, (1 + 3 * 4 + 8 * 3) / 12.0},
  }));
  INFO(settings);
  const Scenario scenario = network(settings);
  for (const Direction direction : {Direction::requests, Direction::replies}) {
    const auto wiring = scenario.wiring(direction);
    const PathCounts counts(*wiring);
    CHECK(counts.most == most);
    CHECK(wiring->routing->has_choices() == (most > 1));
    CHECK(counts.hops == Approx(hops));
    if (wiring->routing->deadlock() == RoutingFunction::Deadlock::never) {
      CHECK(cycle_of_links(*wiring).empty());
    }
  }
}

TEST_CASE("A ring has a cycle of links from four nodes on, unless it routes up and down") {
  const std::size_t nodes = GENERATE(range(2, 10));
  const std::string ring = fmt::format("topology=torus count={0} sides=[{0}]", nodes);
  CHECK(cycle_of_links(*network(ring).wiring(Direction::requests)).size() ==
        (nodes > 3 ? nodes : 0));
  CHECK(cycle_of_links(*network(ring + " up_down=true").wiring(Direction::requests)).empty());
}

TEST_CASE("With an extra stage, the two paths of a pair share no link between switches") {
  const std::string topology = GENERATE("omega", "butterfly", "baseline");
  const auto wiring =
      network("count=16 extra_stages=1 topology=" + topology).wiring(Direction::requests);
  for (std::size_t pair = 0; pair < 256; ++pair) {
    const std::vector<Path> both = all_paths(*wiring, pair / 16, pair % 16);
    std::set<std::size_t> links(both[0].begin(), both[0].end());
    links.insert(both[1].begin(), both[1].end());
    REQUIRE(links.size() == 2 * both[0].size() - 2);
  }
}

TEST_CASE("A Beneš network passes every permutation") {
  const auto wiring = network("count=4 extra_stages=1").wiring(Direction::requests);
  std::array<std::size_t, 4> modules{0, 1, 2, 3};
  do {
    bool passes = false;
    for (std::size_t choices = 0; choices < 16; ++choices) {
      std::set<std::size_t> links;
      for (std::size_t source = 0; source < 4; ++source) {
        const Path path = all_paths(*wiring, source, modules.at(source))[choices >> source & 1U];
        links.insert(path.begin(), path.end());
      }
      passes = passes || links.size() == 16;
    }
    REQUIRE(passes);
  } while (std::ranges::next_permutation(modules).found);
}

/// Whether any chain of sound links leads there.
bool is_connected(const Graph& graph, const std::vector<bool>& failed, std::size_t source,
                  std::size_t destination) {
  std::vector<bool> reached(graph.switches().size());
  reached[graph.links()[source].to.node] = true;
  for (std::size_t round = 0; round < reached.size(); ++round) {
    for (std::size_t number = 0; const Graph::Link& link : graph.links()) {
      if (!failed[number++] && link.joins_switches() && reached[link.from.node]) {
        reached[link.to.node] = true;
      }
    }
  }
  return std::ranges::any_of(graph.links(), [&](const Graph::Link& link) {
    return link.to.is_terminal() && link.to.index == destination && reached[link.from.node];
  });
}

TEST_CASE("No path takes a failed link, and just the pairs without any other are cut off") {
  const std::string topology =
      GENERATE("count=8", "count=8 extra_stages=1", "count=8 copies=2", "count=4 dilation=2",
               "topology=clos count=6", "topology=mesh count=9", "topology=torus count=8");
  const Scenario scenario =
      network(fmt::format("{} failed_links=5 seed={}", topology, GENERATE(range(0, 6))));
  INFO(topology << " " << scenario.run.seed);
  const auto cables = failed_cables(*scenario.wiring(Direction::requests), scenario.dimensions());
  CHECK(cables.size() == 5);
  const auto out = scenario.wiring(Direction::requests);
  const std::size_t ports = scenario.processors.count;
  for (const Direction direction : {Direction::requests, Direction::replies}) {
    const auto wiring = scenario.wiring(direction);
    const std::vector<bool> failed = links_on(wiring->graph, cables);
    CHECK(cycle_of_links(*wiring).empty());
    for (std::size_t pair = 0; pair < ports * ports; ++pair) {
      const auto [from, to] = std::pair(pair / ports, pair % ports);
      REQUIRE(wiring->is_cut_off(from, to) != is_connected(wiring->graph, failed, from, to));
      REQUIRE(wiring->is_cut_off(from, to) ==
              (wiring == out ? out->is_cut_off(from, to) : out->is_cut_off(to, from)));
      for (const Path& path : all_paths(*wiring, from, to)) {
        REQUIRE(std::ranges::none_of(path, [&](std::size_t link) { return failed[link]; }));
      }
    }
  }
}

TEST_CASE("A leaf of a fat tree keeps its own traffic when all its links up have failed") {
  const Reach reach(
      network(R"(topology=fat-tree count=8 failed_links=[["1.0","2.0"],["2.1","1.0"]])"));
  CHECK_FALSE(reach.is_cut_off(0, 1));
  CHECK(reach.is_cut_off(0, 2));
  CHECK(reach.is_cut_off(7, 1));
  CHECK_FALSE(reach.is_cut_off(2, 7));
}

TEST_CASE("A shuffle network finds stages for any size") {
  const auto stages_of = [](const std::string& settings) {
    return network("topology=shuffle " + settings).shape().switches;
  };
  CHECK(stages_of("count=12 memories.count=6") == std::vector<SwitchSize>{{3, 3}, {2, 2}, {2, 1}});
  CHECK(stages_of("count=12 memories.count=6 radix=4") == std::vector<SwitchSize>{{4, 3}, {3, 2}});
  CHECK(stages_of("count=7 memories.count=8") == std::vector<SwitchSize>{{1, 2}, {1, 2}, {7, 2}});
  CHECK(stages_of("count=1") == std::vector<SwitchSize>{{1, 1}});
  CHECK_THROWS_WITH(network("count=12 memories.count=6"),
                    Catch::Contains("shuffle") && Catch::Contains("[[3, 3], [2, 2], [2, 1]]"));
}

TEST_CASE("The patterns follow the coordinates and the tiles of the topology") {
  const auto share = [](const std::string& settings, std::size_t processor, std::size_t module) {
    return traffic_matrix(network(settings))->probability(processor, module);
  };
  // Node 13 of a 5 x 3 grid is at (3, 2).
  CHECK(share("topology=torus count=15 sides=[5,3] pattern=tornado", 13, 0) == 1);
  CHECK(share("topology=mesh count=15 sides=[5,3] pattern=neighbour", 13, 4) == 1);
  CHECK(share("topology=crossbar count=8 pattern=tornado", 6, 1) == 1);
  CHECK(share("count=16 radix=4 pattern=neighbor", 7, 8) == 1);
  const std::string local = "topology=clos count=8 memories.count=16 pattern=local fraction=0.4";
  CHECK(share(local, 3, 7) == Approx(0.1));
  CHECK(share(local, 3, 8) == Approx(0.05));
}

TEST_CASE("The bound counts the paths that the choice takes") {
  const auto bound = [](const std::string& settings) {
    return solve("busiest-link", network(settings)).values.at({Quantity::throughput_bound});
  };
  // Half of the traffic of 4 nodes crosses the middle of a row, and a torus has two ways across.
  CHECK(bound("topology=mesh count=64") == Approx(0.5));
  CHECK(bound("topology=torus count=256") == Approx(0.5));
  const std::string clos = "topology=clos count=16 radix=4 middle_switches=2 path_choice=";
  CHECK(bound(clos + "random") == Approx(0.5));
  CHECK(bound(clos + "first") == Approx(0.25));
  CHECK(bound(clos + "adaptive") == Approx(1));
  // A quarter of the requests is cut off, and the others have their links.
  CHECK(bound("count=4 failed_links=[[1,0]]") == Approx(0.75));
}

TEST_CASE("A hierarchy costs its crossbars and its registers") {
  const Measurements cost = solve("hardware-cost", example("mempool", 0)).values;
  // Each way: 64 tiles with a 4x4 and an 8x16, 16 of 16x16, and 256 forks.
  CHECK(cost.at({Quantity::crosspoints}) == 2 * (64 * (16 + 128) + 16 * 256 + 256 * 2));
  // A tile's own port has 3 slots each way, and its other three have 5.
  CHECK(cost.at({Quantity::buffer_slots}) == 2 * 64 * (3 + 3 * 5));
}

}  // namespace
}  // namespace crosspoint::paths
