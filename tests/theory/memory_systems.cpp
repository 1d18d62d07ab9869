// Flits, writes, latency and streams, against counts by hand and closed forms.
#include <set>

#include "models/bounds/busiest_link.hpp"
#include "scenario/randomness.hpp"
#include "scenario/traffic/xor_mapping.hpp"
#include "sim/clocked/plain_engine.hpp"
#include "sim/workload/address_streams.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::memory_systems {
namespace {

using enum Quantity;
using Catch::Contains;

Outcome outcome_of(const std::string& settings) {
  return simulate(scenario_of(settings));
}

TEST_CASE("In an empty system the last flit follows the first, and the latency adds to the delay") {
  const std::string alone = "count=8 load=[0.1,0,0,0,0,0,0,0] outstanding=1 service=2 length=2000 ";
  // Three stages and a service of 2 take 3 + 2 - 1 cycles, or 3 + 2 + 3 with replies.
  const auto [settings, cycles] = GENERATE(table<std::string, double>({
      {"latency=20", 4 + 20},
      {"request_flits=5", 4 + 4},
      {"request_flits=5 buffering=input", 4 + 4},
      {"request_flits=5 transfer=2", 3 * 2 + 1 + 4 * 2},
      {"replies=true latency=20 request_flits=2 reply_flits=6", 8 + 20 + 1 + 5},
      {"replies=true reply_flits=6 writes=1 write_flits=3", 8 + 2},
      {"topology=bus buses=1 replies=true latency=7 request_flits=2 reply_flits=6", 2 + 2 + 7 + 6},
      {"switching=circuit latency=7", 2 + 7},
      // In continuous time a packet crosses each link whole.
      {"timing=asynchronous replies=true latency=0.5 request_flits=2 reply_flits=6",
       3 * 2 + 2 + 0.5 + 3 * 6},
      {"timing=asynchronous topology=bus buses=1 switching=circuit latency=0.5", 2.5},
  }));
  INFO(settings);
  const Outcome outcome = outcome_of(alone + settings);
  CHECK(outcome.value_of({delay}) == Approx(cycles));
  CHECK(outcome.value_of({waiting}) == Approx(0).margin(1e-9));
}

TEST_CASE("A module is free during its latency, so Little's law sets the throughput") {
  const std::string one = "topology=crossbar count=1 load=1 service=2 latency=37 length=8000 ";
  const std::string network = GENERATE("replies=true memories.queue=1 ", "switching=circuit ");
  const double round_trip = network.starts_with("replies") ? 1 + 2 + 37 + 1 : 2 + 37;
  CHECK(outcome_of(one + network + "outstanding=5").value_of({throughput}) ==
        Approx(5 / round_trip).margin(5.0 / 8000));
  CHECK(outcome_of(one + network + "outstanding=40").value_of({throughput}) == Approx(0.5));
}

TEST_CASE("A link is a server whose time is the length of the packet") {
  const std::string mix =
      "topology=crossbar count=1 load=0.2 writes=0.25 write_flits=5 request_flits=2 length=40000 ";
  // The length has a mean of 2.75 and a second moment of 9.25.
  const Outcome clocked = outcome_of(mix + "processors.queue=unbounded");
  check_agreement(clocked, {flit_throughput}, {0.2 * 2.75});
  check_agreement(clocked, {memory_utilization}, {0.2});
  // Geo/G/1 waits p E[S(S - 1)] / (2 (1 - p E[S])), and M/G/1 p E[S²] / (2 (1 - p E[S])).
  check_agreement(clocked, {waiting}, {0.2 * (9.25 - 2.75) / (2 * (1 - 0.55))});
  const Outcome continuous = outcome_of(mix + "timing=asynchronous transfer=1 buffer=unbounded");
  check_agreement(continuous, {flit_throughput}, {0.2 * 2.75});
  check_agreement(continuous, {waiting}, {0.2 * 9.25 / (2 * (1 - 0.55))});
}

TEST_CASE("The bound counts the flits of the busier direction, or of both on buses") {
  const std::string mix = "count=8 load=0.1 replies=true reply_flits=5 writes=0.25 write_flits=3 ";
  CHECK(highest_utilization(scenario_of(mix)) == Approx(0.1 * 4));
  CHECK(highest_utilization(scenario_of(mix + "writes=0.75")) == Approx(0.1 * 2.5));
  CHECK(highest_utilization(scenario_of(mix + "topology=bus buses=2")) == Approx(0.8 * 5.5 / 2));
}

TEST_CASE("The GPU is held by its latency at first, and then by the ports of its slices") {
  // An empty round trip takes 163 cycles, and three more for the flits of a read or a write.
  const double few = simulate(example("gpu", 0, "precision=0.02")).value_of({throughput});
  CHECK(few == Approx(4.0 / 166).epsilon(0.01));
  const double many = simulate(example("gpu", 4, "precision=0.02")).value_of({throughput});
  const double bound = 32.0 / 80 / (0.75 * 4 + 0.25);
  CHECK(many < bound);
  CHECK(many > 0.95 * bound);
}

TEST_CASE("A stream goes on by its stride, and starts anew after its run") {
  const Scenario scenario = scenario_of(
      "topology=crossbar count=2 memories.count=7 load=1 pattern=stream run_length=3 stride=9");
  AddressStreams streams(scenario, 0);
  std::array<double, 7> starts{};
  for (int run = 0; run < 7000; ++run) {
    const std::uint32_t first = streams.next(1);
    REQUIRE(streams.next(1) == (first + 9) % 7);
    REQUIRE(streams.next(1) == (first + 18) % 7);
    ++starts.at(first);
  }
  // Four standard deviations of a binomial count.
  CHECK(std::ranges::min(starts) > 1000 - 4 * 29.3);
  CHECK(std::ranges::max(starts) < 1000 + 4 * 29.3);
}

TEST_CASE("XOR mapping folds the digits, and so spreads every stride that is a power of 2") {
  CHECK(xor_module(0x5A3, 16) == (0x5 ^ 0xA ^ 0x3));
  CHECK(xor_module(std::uint64_t{7} << 60U, 16) == 7);
  CHECK(xor_module(99, 1) == 0);
  for (std::uint64_t stride = 1; stride < 1U << 20U; stride *= 2) {
    std::set<std::size_t> modules;
    for (std::uint64_t step = 0; step < 32; ++step) {
      modules.insert(xor_module(step * stride, 32));
    }
    CHECK(modules.size() == 32);
  }
}

TEST_CASE("A stride that stays on few banks runs at their speed") {
  // One long run visits 8 / gcd(8, stride) banks in turn, and each takes 4 cycles.
  const std::string core =
      "topology=crossbar count=1 memories.count=8 load=1 outstanding=16 service=4 pattern=stream "
      "run_length=1000000 warmup=200 length=4000 ";
  const auto [settings, rate] =
      GENERATE(table<std::string, double>({{"stride=1", 1},
                                           {"stride=4", 0.5},
                                           {"stride=8", 0.25},
                                           {"stride=8 memories.count=7", 1},
                                           {"stride=8 mapping=xor", 1}}));
  INFO(settings);
  CHECK(outcome_of(core + settings).value_of({throughput}) == Approx(rate).margin(16.0 / 4000));
}

// The "random linear bursts" of the PULP cluster's interconnect, from RTL simulation by ETH Zurich
// and the University of Bologna (github.com/pulp-platform/cluster_interconnect).
TEST_CASE("Streams are granted what the RTL of a real interconnect grants", "[long]") {
  const auto [settings, granted] = GENERATE(table<std::string, double>({
      {"topology=crossbar arbiter=round-robin count=16 load=1", 0.9016},
      {"topology=crossbar arbiter=round-robin count=16 memories.count=64 load=0.5", 0.9551},
      {"topology=butterfly count=64 load=0.25", 0.5795},
      {"topology=butterfly count=64 load=1", 0.3307},
      {"topology=butterfly radix=4 count=64 load=1", 0.4097},
  }));
  INFO(settings);
  const std::string bursts =
      "switching=circuit outstanding=1 pattern=stream run_length={uniform=[1,99]} length=10000 ";
  CHECK(outcome_of(bursts + settings).value_of({grant_probability}) ==
        Approx(granted).epsilon(0.02));
}

TEST_CASE("An interval reaches what long runs or long packets do only rarely") {
  // Two processors that each stay on one of 2,048 modules meet for that share of the time, and then
  // one of them loses.
  const Outcome runs = outcome_of(
      "topology=crossbar switching=circuit count=2 memories.count=2048 load=1 pattern=stream "
      "run_length=1000 stride=0");
  const Estimate loss = runs.estimates.at({loss_probability}).value();
  CHECK(std::abs(loss.value - 1.0 / 4096) < *loss.half_width);
  // M/D/1 waits r S / (2 (1 - r)).
  const Outcome packets = outcome_of(
      "timing=asynchronous topology=crossbar count=2 transfer=1 load=1e-7 request_flits=1024 "
      "warmup=1e8 length=2e9");
  const Estimate wait = packets.estimates.at({waiting}).value();
  CHECK(std::abs(wait.value - 1024e-7 * 1024 / 2) < *wait.half_width);
}

TEST_CASE("Many outstanding requests hide a long latency, also from the checks") {
  const Outcome streams = outcome_of(
      "count=4 load=0.5 outstanding=256 latency=400 pattern=stream run_length=256 warmup=10000 "
      "length=30000");
  CHECK(streams.warnings.empty());
  const Outcome continuous = outcome_of(
      "timing=asynchronous topology=crossbar count=4 load=0.5 latency=20000 outstanding=16384 "
      "replications=4 warmup=30000 length=20000");
  check_agreement(continuous, {throughput}, {0.5});
}

TEST_CASE("Lengths, latencies and streams are refused where they mean nothing") {
  const auto [settings, message] = GENERATE(table<std::string, std::string>({
      {"request_flits=0", "a whole number from 1 to 1024"},
      {"timing=asynchronous request_flits={exponential=2}", "a whole number from 1 to 1024"},
      {"switching=circuit request_flits=2", "applies only to packet switching"},
      {"reply_flits=2", "network.replies is true"},
      {"write_flits=2", "traffic.writes is above 0"},
      {"latency=1.5", "takes a whole number from 0"},
      {"pattern=stream", "traffic.run_length"},
      {"stride=2", "traffic.pattern is stream"},
      {"pattern=stream run_length=4 mapping=block", "a stream takes interleaved or xor"},
      {"pattern=stream run_length=4 routing=renewal", "would not follow a stream"},
      {"pattern=stream run_length=4 mapping=xor topology=crossbar memories.count=6", "power of 2"},
  }));
  CHECK_THROWS_WITH(scenario_of("count=8 load=0.1 " + settings), Contains(message));
}

TEST_CASE("A trace is replayed once only if every replication would be the same") {
  const auto [settings, is_fixed] = GENERATE(table<std::string, bool>({
      {"arbiter=round-robin", true},
      {"arbiter=fixed-priority switching=packet replies=true reply_flits=3 latency=4", true},
      {"arbiter=random", false},
      {"arbiter=oldest-first", false},
      {"arbiter=round-robin service={uniform=[1,2]}", false},
      {"arbiter=round-robin classes=[0.5,0.5]", false},
      {"arbiter=round-robin switching=packet writes=0.5 write_flits=2", false},
  }));
  INFO(settings);
  const Scenario scenario = example("fft", 0, "replications=3 " + settings);
  Simulation simulation(scenario, EngineKind::automatic);
  simulation.advance(300);
  PlainEngine third(std::make_shared<Workload>(scenario), 2);
  third.advance(300);
  CHECK(is_fixed_replay(scenario) == is_fixed);
  CHECK(simulation.counts().at(2) == third.counts(0));
  CHECK((simulation.counts().at(0) == third.counts(0)) == is_fixed);
}

}  // namespace
}  // namespace crosspoint::memory_systems
