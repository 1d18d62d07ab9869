// Switches with several queues per input, shared buffers and combining, against closed forms and
// recorded values. Those come from another simulator of the same rules, with five seeds.
#include <fmt/format.h>

#include <cmath>

#include "sim/clocked/event_log.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::switches {
namespace {

using enum Quantity;

constexpr const char* virtual_outputs = "buffering=virtual-output buffer=unbounded ";

Outcome crossbar(const std::string& settings) {
  return simulate(scenario_of("topology=crossbar count=16 processors.queue=unbounded " + settings));
}

TEST_CASE("One iteration of PIM saturates at 1 - (1 - 1/N)^N", "[long]") {
  const int ports = GENERATE(2, 16, 100);
  check_agreement(
      crossbar(fmt::format("{} allocator=pim count={} load=1 warmup={} length=1000 replications=4",
                           virtual_outputs, ports, 200 + 40 * ports)),
      {throughput}, {1 - std::pow(1 - 1.0 / ports, ports)}, 0.02);
}

// iSLIP is stable at any uniform load (McKeown 1999), and one iteration of PIM only up to 63%.
// While their queues fill, the two look alike.
TEST_CASE("A wide iSLIP switch is not called saturated while its queues fill", "[long]") {
  const std::string system =
      std::string(virtual_outputs) + "count=256 load=0.7 replications=4 budget=2048 allocator=";
  CHECK(crossbar(system + "pim").status == Outcome::Status::saturated);
  CHECK(crossbar(system + "islip").status == Outcome::Status::imprecise);
}

TEST_CASE("An iSLIP switch is still called saturated under traffic that it cannot carry",
          "[long]") {
  CHECK(crossbar(std::string(virtual_outputs) + "load=0.9 pattern=favourite fraction=0.5").status ==
        Outcome::Status::saturated);
}

// Karol, Hluchyj and Morgan (1987): (N - 1) / N * p / (2 (1 - p)).
TEST_CASE("Inputs with a speed-up of N wait as output queues do", "[long]") {
  const std::string buffering = GENERATE("input", "virtual-output", "shared-input", "crosspoint");
  INFO(buffering);
  check_agreement(
      crossbar("count=4 speedup=4 load=0.8 buffer=unbounded length=20000 buffering=" + buffering),
      {waiting}, {0.75 * 0.8 / 0.4}, 0.02);
}

TEST_CASE("Allocators and buffered crosspoints keep their recorded values", "[long]") {
  const std::string queues = virtual_outputs;
  const auto [settings, load, expected] = GENERATE_COPY(table<std::string, double, Figure>({
      {queues + "allocator=pim", 0.5, {1.348, 0.015}},
      {queues + "allocator=pim iterations=4", 0.6, {1.155, 0.006}},
      {queues + "allocator=pim iterations=4", 0.9, {9.699, 0.078}},
      {queues, 0.5, {1.309, 0.010}},
      {queues, 0.8, {44.611, 0.304}},
      {queues + "iterations=2", 0.8, {4.592, 0.062}},
      {queues + "iterations=4", 0.9, {9.769, 0.029}},
      {queues + "allocator=maximum-weight", 0.6, {0.886, 0.004}},
      {queues + "allocator=maximum-weight", 0.8, {2.172, 0.051}},
      {"buffering=crosspoint buffer=1", 0.6, {0.734, 0.002}},
      {"buffering=crosspoint buffer=1", 0.9, {5.074, 0.040}},
  }));
  CAPTURE(settings, load);
  check_agreement(crossbar(fmt::format("{} load={} warmup=3000 length=12000", settings, load)),
                  {waiting}, expected, 0.02);
}

// Half of each input's packets go to its own output, and the rest to any.
TEST_CASE("Unbalanced traffic keeps its recorded values", "[long]") {
  const std::string queues = virtual_outputs;
  const auto [settings, expected] = GENERATE_COPY(table<std::string, Figure>({
      {queues, {0.653, 0.001}},
      {queues + "iterations=4", {0.803, 0.0005}},
      {"buffering=crosspoint buffer=1", {0.857, 0.001}},
      {"buffering=crosspoint buffer=4", {0.938, 0.0005}},
  }));
  INFO(settings);
  check_agreement(crossbar("count=32 load=1 pattern=favourite fraction=0.515625 warmup=2000 "
                           "length=18000 replications=8 " +
                           settings),
                  {throughput}, expected, 0.005);
}

// Hluchyj and Karol (1988) count b waiting places per output, beside the packet that leaves.
TEST_CASE("A shared buffer keeps its recorded values", "[long]") {
  const auto [load, places, expected] = GENERATE(table<double, int, Figure>({
      {0.8, 1, {5.53e-2, 5e-4}},
      {0.8, 2, {3.53e-3, 1e-4}},
      {0.9, 2, {5.60e-2, 4e-4}},
      {0.9, 4, {6.84e-3, 2e-4}},
  }));
  check_agreement(
      crossbar(fmt::format("buffering=shared admission=same-cycle processors.queue=0 load={} "
                           "buffer={} length=50000",
                           load, places + 1)),
      {loss_probability}, expected);
}

// The recorded values are for Tamir and Frazier's (1988) allocator, which takes the longest queue
// of one input after the other. It does better than a blind one, and worse than the ideal.
TEST_CASE("Networks with several queues per input bracket their recorded values", "[long]") {
  const auto [settings, expected] = GENERATE(table<std::string, double>({
      {"buffering=virtual-output buffer=2", 0.716},
      {"buffering=shared-input buffer=4", 0.710},
      {"buffering=shared-input buffer=8 admission=same-cycle", 0.863},
  }));
  const auto saturation = [system = settings](const std::string& allocator) {
    return simulate(scenario_of("count=64 radix=4 load=1 processors.queue=unbounded warmup=500 "
                                "length=1500 replications=2 allocator=" +
                                allocator + " " + system))
        .value_of({throughput});
  };
  INFO(settings);
  CHECK(saturation("wavefront") < expected);
  CHECK(saturation("wavefront") > 0.94 * expected);
  CHECK(saturation("maximum-weight") > expected);
}

TEST_CASE("In every switch a higher class waits less than a lower one") {
  const std::string settings = GENERATE(
      as<std::string>{}, "buffering=virtual-output", "buffering=shared-input allocator=wavefront",
      "buffering=crosspoint", "buffering=shared", "switch=virtual-channel",
      "switch=virtual-channel allocator=pim");
  INFO(settings);
  const Outcome outcome =
      crossbar("count=4 load=0.55 classes=[0.2,0.8] warmup=200 length=2000 " + settings);
  const Estimate high = outcome.find({class_delay, 1}).value();
  const Estimate low = outcome.find({class_delay, 2}).value();
  CHECK(high.value + *high.half_width < low.value - *low.half_width);
}

// Pfister and Norton (1985): without combining, throughput is at most 1 / (1 + h (N - 1)).
TEST_CASE("Combining lifts the bound of a hot spot, and breaks no law", "[long]") {
  const std::string settings = GENERATE(as<std::string>{}, "", "replies=true memories.queue=1",
                                        "replies=true memories.queue=1 buffering=shared");
  const std::string system =
      "count=64 load=0.3 outstanding=32 pattern=hot-spot fraction=0.125 length=3000 " + settings;
  INFO(settings);
  check_agreement(simulate(scenario_of(system)), {throughput}, {1 / (1 + 0.125 * 63)});
  const Outcome outcome = simulate(scenario_of(system + " switch=combining wait_buffer=6"));
  check_agreement(outcome, {throughput}, {0.3});
  CHECK(outcome.warnings.empty());
}

// All requests of a cycle meet, two by two in each stage, so one of N reaches the module.
TEST_CASE("Requests that are issued together become one, and lose no time") {
  const auto [settings, share, delay] = GENERATE(table<std::string, double, double>({
      {"", 7.0 / 8, 3},
      {"replies=true", 7.0 / 8, 7},
      {"replies=true link_delay=3 buffer=12", 7.0 / 8, 19},
      {"replies=true topology=crossbar buffer=9", 7.0 / 8, 3},
  }));
  INFO(settings);
  const Outcome outcome = simulate(scenario_of(
      "count=8 load=1 pattern=hot-spot fraction=1 switch=combining warmup=50 length=100 " +
      settings));
  CHECK(outcome.value_of({throughput}) == 1);
  CHECK(outcome.value_of({combined}) == Approx(share));
  CHECK(outcome.value_of({Quantity::delay}) == delay);
}

TEST_CASE("A wait buffer fills to its size and no further, and each reply splits where it merged") {
  const std::size_t size = GENERATE(1, 3);
  const Scenario scenario = scenario_of(fmt::format(
      "count=8 load=0.9 outstanding=4 pattern=hot-spot fraction=0.7 replies=true switch=combining "
      "wait_buffer={}",
      size));
  using Switch = std::pair<std::size_t, std::size_t>;
  std::map<std::pair<Cycle, std::uint32_t>, Switch> waits_in;
  std::map<Switch, std::size_t> held;
  std::size_t most = 0;
  for (const Event& event : log_events(scenario, 300)) {
    const auto request = std::pair(event.packet.request.birth, event.packet.processor);
    if (event.kind == Event::Kind::merged) {
      waits_in[request] = {event.place.stage, event.place.line / 2};
      most = std::max(most, ++held[waits_in[request]]);
    } else if (event.kind == Event::Kind::split) {
      CHECK(waits_in.at(request) == Switch{4 - event.place.stage, event.place.line / 2});
      --held[waits_in[request]];
    }
  }
  CHECK(most == size);
}

TEST_CASE("Where nothing can combine, a run says why and has the results of blocking switches") {
  const auto [settings, reason] = GENERATE(table<std::string, std::string>({
      {"", "has a hot word"},
      {"pattern=hot-spot fraction=0", "a fraction above 0"},
      {"pattern=hot-spot fraction=0.5 packets=3", "is a single packet"},
      {"pattern=hot-spot fraction=0.5 buffer=1", "a queue of one slot"},
      {"pattern=hot-spot fraction=0.5 topology=crossbar buffering=input", "a single stage"},
  }));
  const std::string system = "count=8 load=0.6 outstanding=4 warmup=1000 length=2000 " + settings;
  const Outcome outcome = simulate(scenario_of(system + " switch=combining"));
  CHECK(outcome.value_of({combined}) == 0);
  CHECK(outcome.value_of({delay}) == simulate(scenario_of(system)).value_of({delay}));
  CHECK_THAT(outcome.warnings.at(0),
             Catch::StartsWith("nothing combines") && Catch::Contains(reason));
}

TEST_CASE("The packets of one request do not combine with each other") {
  const Outcome outcome = simulate(scenario_of(
      "count=4 load=[1,0,0,0] outstanding=1 switch=combining pattern=hot-spot fraction=1 service=4 "
      "memories.queue=0 packets={values=[1,8],probabilities=[0.5,0.5]} length=500"));
  CHECK(outcome.value_of({combined}) == 0);
}

TEST_CASE("A run warns where an unbounded queue of the hot module defeats combining") {
  const std::string system =
      "count=8 load=0.5 outstanding=16 switch=combining pattern=hot-spot fraction=0.5 service=2 "
      "warmup=2000 length=3000 ";
  CHECK_THAT(simulate(scenario_of(system)).warnings.at(0),
             Catch::Contains("pile up at the hot module"));
  CHECK(simulate(scenario_of(system + "memories.queue=0")).warnings.empty());
}

TEST_CASE("Only the hot word combines, and not the rest of its module") {
  const std::string system = "count=8 load=0.6 switch=combining length=200 ";
  // With a single module, a request is for the hot word with just the given share.
  const Outcome hot = simulate(scenario_of(
      system +
      "topology=crossbar memories.count=1 buffer=unbounded pattern=hot-spot fraction=0.9 "
      "load=1 count=4 warmup=100"));
  CHECK(hot.value_of({combined}) > 0.75);
  CHECK(hot.value_of({combined}) < 0.9);
}

TEST_CASE("Each switch has the slots, arbiters and crosspoints of its diagram") {
  const auto [settings, slots, arbiter_count, crosspoint_count] =
      GENERATE(table<std::string, double, double, double>({
          {"buffering=shared", 2 * 5, 2, 6},
          {"buffering=shared-input", 3 * 5, 5, 6},
          {"buffering=virtual-output", 6 * 5, 5, 6},
          {"buffering=virtual-output speedup=2", 6 * 5 + 2 * 10, 5, 6},
          {"buffering=crosspoint input_buffer=7", 6 * 5 + 3 * 7, 5, 6},
          {"switch=combining wait_buffer=7 replies=true", 2 * 5 + 3 * 5 + 7, 5, 12},
          {"switch=virtual-channel channels=4 input_speedup=2", 3 * 4 * 5, 2 + 6 + 5 * 4, 12},
      }));
  INFO(settings);
  const Measurements cost =
      solve("hardware-cost",
            scenario_of("topology=crossbar count=3 memories.count=2 load=1 buffer=5 " + settings))
          .values;
  CHECK(cost.at({buffer_slots}) == slots);
  CHECK(cost.at({arbiters}) == arbiter_count);
  CHECK(cost.at({crosspoints}) == crosspoint_count);
}

TEST_CASE("Keys of switches that do not go together are refused") {
  const auto [settings, complaint] = GENERATE(table<std::string, std::string>({
      {"switch=rotating buffering=virtual-output", "needs first-in, first-out queues"},
      {"switch=combining buffering=crosspoint", "needs first-in, first-out queues"},
      {"switch=turn-back buffering=input speedup=2", "needs a blocking switch"},
      {"speedup=2", "applies only to switches with buffers at their inputs"},
      {"allocator=pim", "applies only to virtual-output and shared-input buffering"},
      {"buffering=shared-input allocator=wavefront iterations=2", "is islip, pim or separable"},
      {"switch=virtual-channel arbiter=random", "without a network.allocator"},
      {"switch=virtual-channel buffering=input", "except virtual-channel routers"},
      {"switch=virtual-channel routing=renewal", "ignores addresses"},
      {"switch=virtual-channel channels=65", "from 1 to 64"},
  }));
  CHECK_THROWS_WITH(scenario_of("count=8 load=0.5 " + settings), Catch::Contains(complaint));
}

}  // namespace
}  // namespace crosspoint::switches
