// Hierarchies, networks with several paths and failed links, against hardware and closed forms.
#include <fmt/format.h>

#include <boost/math/distributions/binomial.hpp>

#include "sim/clocked/event_log.hpp"
#include "sim/simulation.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::networks {
namespace {

using enum Quantity;

TEST_CASE("The empty round trips of MemPool and TeraPool are those of the hardware") {
  const auto [name, module, cycles] = GENERATE(table<std::string, std::size_t, std::uint64_t>({
      {"mempool", 15, 1},
      {"mempool", 16, 3},
      {"mempool", 255, 3},
      {"mempool", 256, 5},
      {"mempool", 1023, 5},
      {"terapool", 31, 1},
      {"terapool", 32, 3},
      {"terapool", 256, 5},
      {"terapool", 1024, 7},
      {"terapool", 4095, 7},
  }));
  Scenario scenario =
      example(name, 0,
              fmt::format("pattern=hot-spot fraction=1 module={} replications=1 length=1", module));
  scenario.processors.load.assign(scenario.processors.count, 0);
  scenario.processors.load[2] = 1;
  Simulation simulation(scenario, GENERATE(EngineKind::plain, EngineKind::vector));
  simulation.advance(20);
  const Tally tally = simulation.tally(0);
  CAPTURE(name, module);
  CHECK(tally.counts.delivered == 20 - cycles);
  CHECK(tally.delays.total_delay() == cycles * (20 - cycles));
  CHECK(tally.counts.transit + tally.counts.service == tally.delays.total_delay());
}

/// A share stays in the own tile, and the rest goes to the other tiles of its block of `range`.
Scenario mempool_in_blocks(std::size_t range, double local, const std::string& settings) {
  Scenario scenario = example("mempool", 0, settings);
  std::vector<TrafficMatrix::Row> weights(256, TrafficMatrix::Row(1024));
  for (std::size_t pair = 0; pair < 256UL * 1024; ++pair) {
    const std::size_t home = pair / 1024 / 4;
    const std::size_t tile = pair % 1024 / 16;
    const double remote =
        tile / range == home / range ? (1 - local) / static_cast<double>(range - 1) : 0;
    weights[pair / 1024][pair % 1024] = tile == home ? local : remote;
  }
  set_matrix(scenario, std::move(weights));
  return scenario;
}

// RTL runs of 10,000 cycles from an empty start, from github.com/galtendorfer/mempool at 4e0a29e4.
// The latency is at the highest of its loads up to 70% of saturation.
TEST_CASE("MemPool is within 3% of its RTL", "[long]") {
  const auto [range, local, saturation, load, latency] =
      GENERATE(table<std::size_t, double, double, double, double>({
          {2, 0, 0.2499, 0.16, 3.669},
          {4, 0.4, 0.2732, 0.18, 2.877},
          {16, 0, 0.1505, 0.1, 4.046},
          {16, 0.4, 0.2272, 0.14, 2.691},
          {16, 0.8, 0.5622, 0.38, 1.809},
      }));
  CAPTURE(range, local);
  const Outcome below = simulate(mempool_in_blocks(range, local, fmt::format("load={}", load)));
  CHECK(below.value_of({delay}) == Approx(latency).epsilon(0.03));
  const Outcome above = simulate(mempool_in_blocks(range, local, "load=0.6 warmup=0 length=10000"));
  CHECK(above.value_of({throughput}) == Approx(saturation).epsilon(0.03));
}

TEST_CASE("Under uniform traffic MemPool saturates at 0.39") {
  const Outcome outcome = simulate(example("mempool", 0, "load=0.6 warmup=500 length=1000"));
  CHECK(outcome.value_of({throughput}) == Approx(0.39).margin(0.005));
}

TEST_CASE("A packet that has won a wire keeps others off it, even if it loses later") {
  // Processors 0 and 1 share their tile's port, which is a wire. Processor 0 then loses its module
  // to processor 2, which is in that module's tile, so processor 1 cannot reach its free one.
  Scenario scenario =
      scenario_of(R"(topology=hierarchy count=4 load=[1,1,1,0] outstanding=9 )"
                  R"(arbiter=fixed-priority level=[{name="t",size=2},{name="g",size=2}])");
  set_matrix(scenario, {{0, 0, 1, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}, {1, 0, 0, 0}});
  std::map<std::uint32_t, int> delivered;
  for (const Event& event : log_events(scenario, 10)) {
    delivered[event.packet.processor] += event.kind == Event::Kind::delivered ? 1 : 0;
  }
  CHECK(delivered == std::map<std::uint32_t, int>{{0, 0}, {1, 0}, {2, 10}});
}

/// Kruskal and Snir 1983: the distribution of the packets on a link of width `dilation` after some
/// stages of 2x2 switches, if each input has one with the probability `load`.
std::vector<double> packets_after(std::size_t stages, std::size_t dilation, double load) {
  std::vector<double> link{1 - load, load};
  for (; stages > 0; --stages) {
    std::vector<double> next(dilation + 1);
    for (std::size_t pair = 0; pair < link.size() * link.size(); ++pair) {
      const std::size_t both = pair / link.size() + pair % link.size();
      const boost::math::binomial split(static_cast<double>(both), 0.5);
      for (std::size_t own = 0; own <= both; ++own) {
        next[std::min(own, dilation)] +=
            link[pair / link.size()] * link[pair % link.size()] * pdf(split, own);
      }
    }
    link = next;
  }
  return link;
}

TEST_CASE("Dilated and replicated networks deliver what Kruskal and Snir derive") {
  const std::size_t stages = GENERATE(3, 6);
  const std::size_t width = GENERATE(2, 4);
  const std::string common = fmt::format("count={} load=1 warmup=50 length=1000 ", 1U << stages);
  const auto check = [&](const std::string& settings, double expected) {
    INFO(settings << " " << stages << " " << width);
    const Outcome outcome = simulate(scenario_of(fmt::format("{}{}={}", common, settings, width)));
    // A module that is nearly always busy takes long to fill, so count what reaches it.
    const double passed = 1 - outcome.value_of({loss_probability});
    CHECK(passed == Approx(expected).margin(2 * *outcome.find({loss_probability})->half_width));
    CHECK(*outcome.find({loss_probability})->half_width < 0.005);
  };
  const std::vector<double> dilated = packets_after(stages, width, 1);
  double mean = 0;
  for (std::size_t count = 0; count <= width; ++count) {
    mean += static_cast<double>(count) * dilated[count];
  }
  const double in_copy = packets_after(stages, 1, 1 / static_cast<double>(width))[1];
  check("switch=unbuffered dilation", mean);
  check("switch=unbuffered copies", static_cast<double>(width) * in_copy);
  // A module takes one circuit.
  check("switching=circuit dilation", 1 - dilated[0]);
}

// From RTL simulation by ETH Zurich and the University of Bologna
// (github.com/pulp-platform/cluster_interconnect). Each is one short run.
TEST_CASE("Copies that share out the processors grant what PULP's parallel butterflies do") {
  const auto [settings, granted] = GENERATE(table<std::string, double>({
      {"copies=2 load=0.25", 0.7671},
      {"copies=2 load=1", 0.4652},
      {"copies=4 load=0.5", 0.6851},
      {"copies=4 radix=4 load=1", 0.5653},
  }));
  const Outcome outcome = simulate(scenario_of(
      "count=64 switching=circuit outstanding=1 path_choice=processor length=1500 " + settings));
  CHECK(outcome.value_of({grant_probability}) == Approx(granted).epsilon(0.01));
}

TEST_CASE("Adaptive circuits in a fat tree never meet on the way up") {
  // All four processors of a leaf climb, by four links, and meet nobody on the way down.
  const std::string tree =
      "topology=fat-tree radix=4 count=16 switching=circuit load=1 "
      "pattern=bit-complement length=500 path_choice=";
  CHECK(simulate(scenario_of(tree + "adaptive")).value_of({throughput}) == 1);
  check_agreement(simulate(scenario_of(tree + "random")), {throughput}, {1 - std::pow(0.75, 4)});
  CHECK(simulate(scenario_of(tree + "first")).value_of({throughput}) == 0.25);
}

TEST_CASE("Every kind of switch spreads its packets adaptively") {
  // Four processors send to four modules through four middle switches.
  const std::string kind = GENERATE("", "buffering=input", "buffering=virtual-output",
                                    "buffering=shared-input", "switch=virtual-channel",
                                    "timing=asynchronous transfer={exponential=1} service=0.01");
  const std::string clos =
      "topology=clos radix=4 count=8 load=0.6 processors.queue=unbounded "
      "pattern=bit-complement warmup=200 length=1000 " +
      kind + " path_choice=";
  INFO(kind);
  const Estimate random = simulate(scenario_of(clos + "random")).find({waiting}).value();
  const Estimate adaptive = simulate(scenario_of(clos + "adaptive")).find({waiting}).value();
  CHECK(adaptive.value + *adaptive.half_width < random.value - *random.half_width);
}

TEST_CASE("The requests of pairs that are cut off are lost, and counted") {
  // Line 5 out of stage 2 of 16 ports joins 4 processors to 4 modules.
  const std::string kind = GENERATE("processors.queue=unbounded", "outstanding=50 replies=true",
                                    "timing=asynchronous buffer=unbounded",
                                    "switching=circuit processors.queue=unbounded");
  const Outcome outcome = simulate(scenario_of("count=16 load=0.1 failed_links=[[2,5]] " + kind));
  CHECK(outcome.value_of({cut_off}) == 1.0 / 16);
  check_agreement(outcome, {loss_probability}, {1.0 / 16});
  check_agreement(outcome, {throughput}, {0.1 * 15 / 16});
}

TEST_CASE("The mean hops in a mesh are its mean distance and one") {
  const std::string kind = GENERATE("", "switch=virtual-channel", "timing=asynchronous",
                                    "switching=circuit outstanding=1");
  check_agreement(simulate(scenario_of("topology=mesh count=16 load=0.02 " + kind)), {hops},
                  {1 + 2 * 15.0 / 12});
}

TEST_CASE("A network that stalls all the same is deadlocked, even in part") {
  const std::string kind = GENERATE("", "buffering=input", "buffering=shared-input",
                                    "switch=virtual-channel channels=1", "timing=asynchronous");
  // Only the first ring has enough traffic to fill, and the second goes on. Its buffers shrink
  // after the check that would have refused them.
  Scenario scenario = scenario_of(
      "topology=torus count=16 sides=[8,2] pattern=tornado "
      "buffer=unbounded load=0.01 " +
      kind);
  scenario.processors.load.resize(16, 0.01);
  std::fill_n(scenario.processors.load.begin(), 8, 0.9);
  scenario.processors.queue = unbounded;
  scenario.network.buffer = 1;
  const Outcome outcome = simulate(scenario);
  INFO(kind);
  CHECK(outcome.status == Outcome::Status::deadlocked);
  CHECK_FALSE(outcome.find({throughput}));
  CHECK_THAT(outcome.warnings.at(0),
             Catch::Contains("a cycle of 8 buffers, through the link from node"));
}

TEST_CASE("Routers in a torus never deadlock, with any number of channels") {
  const Outcome outcome = simulate(scenario_of(
      fmt::format("topology=torus count=36 switch=virtual-channel buffer=2 request_flits=3 load=1 "
                  "warmup=0 length=3000 replications=2 channels={}",
                  GENERATE(2, 3, 5))));
  CHECK(outcome.status == Outcome::Status::fixed);
  CHECK(outcome.value_of({flit_throughput}) > 0.1);
}

}  // namespace
}  // namespace crosspoint::networks
