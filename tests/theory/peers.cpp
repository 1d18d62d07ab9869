// The simulator against hardware, another simulator, and closed forms.
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

// From RTL simulation of the PULP cluster's core-to-bank interconnect, published by ETH Zurich and
// the University of Bologna (github.com/pulp-platform/cluster_interconnect). Each is one short run.
// Among these are the furthest from ours at either size, for which docs/theory/validation.md gives
// figures.
TEST_CASE("Circuits grant what the RTL of a real interconnect grants", "[long]") {
  const auto [settings, granted] = GENERATE(table<std::string, double>({
      {"topology=butterfly count=16 load=0.5", 0.5531},
      {"topology=butterfly count=64 load=0.25", 0.6119},
      {"topology=butterfly count=64 load=1", 0.3295},
      {"topology=butterfly radix=4 count=16 load=1", 0.4914},
      {"topology=butterfly radix=4 count=64 load=0.25", 0.6989},
      {"topology=crossbar count=16 memories.count=32 load=0.5", 0.8727},
      {"topology=crossbar count=64 load=1", 0.5897},
  }));
  INFO(settings);
  const Scenario scenario = scenario_of("switching=circuit outstanding=1 length=20000 " + settings);
  const Estimate found = simulate(scenario).estimates.at({grant_probability}).value();
  const double documented = scenario.processors.count == 16 ? 0.011 : 0.004;
  CHECK(*found.half_width < 0.0025 * granted);
  CHECK(std::abs(found.value - granted) <= documented * granted + 2 * *found.half_width);
}

// BookSim 2 on its butterfly with one virtual channel and single-flit packets, five seeds.
TEST_CASE("Input-buffered networks match BookSim", "[long]") {
  const auto [settings, quantity, expected] = GENERATE(table<std::string, Quantity, Figure>({
      {"radix=2 count=2 load=1", throughput, {0.7500, 0.0012}},
      {"radix=4 count=4 load=1", throughput, {0.6550, 0.0022}},
      {"radix=8 count=8 load=1", throughput, {0.6188, 0.0011}},
      {"radix=64 count=64 load=1", throughput, {0.5898, 0.0022}},
      {"radix=2 count=64 load=1", throughput, {0.6068, 0.0019}},
      {"radix=2 count=2 load=0.5", waiting, {0.410, 0.010}},
      {"radix=64 count=64 load=0.5", waiting, {2.028, 0.049}},
      {"radix=2 count=64 load=0.5", waiting, {3.425, 0.100}},
  }));
  INFO(settings);
  check_agreement(
      simulate(scenario_of("topology=butterfly buffering=input buffer=8 arbiter=round-robin "
                           "queue=unbounded link_delay=3 credit_delay=2 length=4000 " +
                           settings)),
      {quantity}, expected);
}

// From other simulators of the same rules, which are not available. oracles/ simulates such systems
// afresh.
TEST_CASE("Buses, replies and other buffers keep their recorded values", "[long]") {
  const std::string figure_11 = "count=16 replies=true service=4 think=1 length=40000 ";
  const std::string single = "buffering=input buffer=1 admission=same-cycle load=1 length=4000 ";
  const auto [settings, quantity, expected] = GENERATE_COPY(table<std::string, Quantity, Figure>({
      {figure_11 + "topology=bus buses=4", processor_utilization, {0.114141, 0.000089}},
      {figure_11 + "topology=crossbar", processor_utilization, {0.117205, 0.000094}},
      {"count=16 topology=bus buses=8 switching=circuit outstanding=1 load=0.5 length=40000",
       bandwidth,
       {6.71919, 0.0041}},
      {"count=64 buffer=unbounded load=0.5 length=4000", delay, {7.71769, 0.0058}},
      {"count=64 radix=4 buffer=unbounded load=0.8 length=4000", delay, {7.852, 0.015}},
      {single + "count=8", throughput, {0.518, 0.002}},
      {single + "count=64", throughput, {0.3881, 0.0004}},
  }));
  INFO(settings);
  check_agreement(simulate(scenario_of(settings)), {quantity}, expected, 0.01);
}

TEST_CASE("One queue waits as the closed forms say") {
  const auto outcome = [](const std::string& settings) {
    return simulate(scenario_of("topology=crossbar count=1 length=40000 " + settings));
  };
  // Geo/G/1 waits p E[S(S - 1)] / (2 (1 - p E[S])).
  check_agreement(outcome("load=0.2 service=3"), {waiting}, {1.5});
  check_agreement(outcome("load=0.2 service={geometric=3}"), {waiting}, {3});
  check_agreement(outcome("load=0.2 packets=3 queue=unbounded"), {delay}, {1.5 + 4});

  // Cobham: the residual work of 0.6 over (1 - load above) (1 - load down to here), where an urgent
  // request that comes just as the module frees still goes first.
  const Outcome classes = outcome("load=0.2 service=3 classes=[0.5,0.5]");
  check_agreement(classes, {class_delay, 1}, {3 + 0.6 / 0.7});
  check_agreement(classes, {class_delay, 2}, {3 + 0.6 / 0.7 / 0.4});
}

TEST_CASE("Bursts last as long as they should") {
  // Bursts of mean 4 into a module of half speed: its work rises by 1 in each cycle on, and falls
  // by 1 in each cycle off.
  const Outcome outcome = simulate(
      scenario_of("topology=crossbar count=1 length=100000 load=0.25 burst=4 idle=12 service=2"));
  // That chain, iterated: the work found at the start of a cycle, with the source off or on.
  std::vector<std::array<double, 2>> chain(400);
  chain[0] = {0.75, 0.25};
  for (int cycle = 0; cycle < 3000; ++cycle) {
    std::vector<std::array<double, 2>> next(chain.size());
    for (std::size_t work = 0; work + 1 < chain.size(); ++work) {
      next[work == 0 ? 0 : work - 1][0] += chain[work][0] * 11 / 12;
      next[work == 0 ? 0 : work - 1][1] += chain[work][0] / 12;
      next[work + 1][0] += chain[work][1] / 4;
      next[work + 1][1] += chain[work][1] * 3 / 4;
    }
    chain = next;
  }
  double wait = 0;
  for (std::size_t work = 0; work < chain.size(); ++work) {
    wait += static_cast<double>(work) * chain[work][1] / 0.25;
  }
  check_agreement(outcome, {throughput}, {0.25});
  check_agreement(outcome, {waiting}, {wait});
}

TEST_CASE("The measures of single components show the bottleneck and the unfair arbiter") {
  const Outcome hot =
      simulate(scenario_of("count=4 load=0.2 queue=unbounded pattern=hot-spot fraction=0.6 "
                           "module=2 observe.links=true modules=true length=10000"));
  check_agreement(hot, {module_utilization, 2}, {4 * 0.2 * 0.7});
  check_agreement(hot, {link_utilization, 1, 1}, {2 * 0.2 * 0.8});
  check_agreement(hot, {link_utilization, 1, 0}, {2 * 0.2 * 0.2});

  const Outcome unfair = simulate(
      scenario_of("topology=crossbar switching=circuit count=3 memories.count=1 load=0.5 "
                  "arbiter=fixed-priority processors=true observe.links=true length=10000"));
  check_agreement(unfair, {processor_grant_probability, 0}, {1});
  check_agreement(unfair, {processor_throughput, 2}, {0.125});
  check_agreement(unfair, {stage_refusal, 1}, {1 - 0.875 / 1.5});
}

TEST_CASE("The timeline follows a tree as it fills") {
  // Two packets come and one goes in each cycle, so a queue of 6 has one slot left after four.
  const Outcome outcome = simulate(
      scenario_of("count=2 load=1 buffer=6 pattern=hot-spot fraction=1 timeline=10 path=[1,0]"));
  for (std::size_t cycles = 1; cycles <= 4; ++cycles) {
    check_agreement(outcome, {occupancy_over_time, cycles}, {static_cast<double>(cycles + 1)});
  }
  check_agreement(outcome, {build_up_time}, {4});
  check_agreement(outcome, {path_delay}, {5});
}

}  // namespace
}  // namespace crosspoint
