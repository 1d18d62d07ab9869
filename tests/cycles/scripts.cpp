// Whole systems on a few scripted requests, with every delay worked out from
// docs/reference/cycle-rules.md.
#include "scenario/traffic/trace.hpp"
#include "sim/clocked/event_log.hpp"
#include "sim/simulation.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

/// Cycle, processor and module of each request.
using Script = std::vector<std::array<std::size_t, 3>>;
using Cycles = std::vector<Cycle>;

/// The lower input wins every conflict.
Scenario scripted(const std::string& settings, const Script& script) {
  Scenario scenario = scenario_of("load=1 " + settings);
  if (settings.find("arbiter=") == std::string::npos) {
    scenario.network.arbiter = "fixed-priority";
  }
  const auto trace = std::make_shared<Trace>(false);
  for (const auto& [cycle, processor, module] : script) {
    trace->append(processor, {cycle, module}, {});
  }
  scenario.traffic.pattern = "trace";
  scenario.traffic.trace = trace;
  return scenario;
}

std::vector<Event> play(const std::string& settings, const Script& script) {
  return log_events(scripted(settings, script), 100);
}

/// Of the requests that complete, in that order.
Cycles delays(const std::string& settings, const Script& script) {
  Cycles all;
  for (const Event& event : play(settings, script)) {
    if (event.kind == Event::Kind::delivered && event.duration > 0) {
      all.push_back(event.duration);
    }
  }
  return all;
}

Cycles births(const std::string& settings, const Script& script) {
  Cycles all;
  for (const Event& event : play(settings, script)) {
    if (event.kind == Event::Kind::generated) {
      all.push_back(event.cycle);
    }
  }
  return all;
}

TEST_CASE("A lone request takes the time of an empty system") {
  const auto [settings, delay] = GENERATE(table<std::string, Cycle>({
      {"", 3},
      {"buffering=input", 3},
      {"link_delay=3 queue=1", 10},
      {"link_delay=0", 1},
      {"link_delay=0 buffering=input queue=1", 2},
      {"link_delay=0 replies=true service=4", 6},
      {"link_delay=0 transfer=2 request_flits=3", 6},
      {"link_delay=0 buffering=shared extra_stages=1", 1},
      {"transfer=2 service=4", 9},
      {"replies=true", 7},
      {"replies=true buffering=input link_delay=2 service=4", 16},
      {"buffering=virtual-output", 3},
      {"buffering=shared-input speedup=2 link_delay=2", 6},
      {"buffering=shared replies=true", 7},
      {"buffering=crosspoint request_flits=3", 5},
      {"packets=3 outstanding=1", 5},
      {"topology=crossbar replies=true service=4", 6},
      {"topology=bus buses=1 replies=true service=4", 6},
      {"topology=bus buses=1 transfer=3", 3},
      {"switching=circuit", 1},
      {"switching=circuit queue=4 service=4 packets=2", 8},
  }));
  INFO(settings);
  CHECK(delays("count=8 " + settings, {{2, 5, 6}}) == Cycles{delay});
}

// Module 0 is slow and has no queue. One request is in service, one waits in front of it, and the
// third stays at the input, with a request for module 1 behind it.
TEST_CASE("Only a first-in, first-out input lets a blocked packet hold up one for another output") {
  const Script script{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 1}};
  const std::string system = "topology=crossbar count=2 service=[10,1] memories.queue=0 queue=4 ";
  CHECK(delays(system + "buffering=input", script) == Cycles{11, 11, 20, 29});
  for (const std::string queues :
       {"buffering=virtual-output", "buffering=shared-input", "buffering=crosspoint"}) {
    INFO(queues);
    CHECK(delays(system + queues, script) == Cycles{2, 11, 20, 29});
  }
}

TEST_CASE("A shared buffer lends an output the slots of the others, but for one each") {
  const Script burst{{0, 0, 0}, {0, 1, 0}, {0, 2, 0}, {0, 3, 0}, {0, 4, 0}, {0, 5, 1}};
  const std::string system = "topology=crossbar count=6 memories.count=3 buffer=2 ";
  CHECK(delays(system, burst) == Cycles{1, 1, 2});
  CHECK(delays(system + "buffering=shared", burst) == Cycles{1, 1, 2, 3, 4});
}

// Both inputs want module 0, and input 1 then wants module 1.
TEST_CASE("A speed-up clears the inputs sooner, and an output still passes one packet") {
  const Script script{{0, 0, 0}, {0, 1, 0}, {1, 1, 1}};
  const std::string system = "topology=crossbar count=2 buffering=input ";
  CHECK(delays(system, script) == Cycles{1, 2, 2});
  CHECK(delays(system + "speedup=2", script) == Cycles{1, 2, 1});
}

TEST_CASE("A circuit's loser is dropped or repeats, and a circuit holds its links") {
  // Processors 0 and 2 share the upper link out of their first switch.
  const Script clash{{0, 0, 0}, {0, 2, 1}};
  CHECK(delays("count=4 switching=circuit", clash) == Cycles{1});
  CHECK(delays("count=4 switching=circuit outstanding=1 service=3", clash) == Cycles{3, 6});
  CHECK(delays("count=4 switching=circuit outstanding=1 service=3 topology=crossbar", clash) ==
        Cycles{3, 3});
  CHECK(delays("count=4 switching=circuit outstanding=1 service=3 topology=bus buses=1", clash) ==
        Cycles{3, 6});
}

TEST_CASE("A circuit that loses late still blocks those that it beat early") {
  // 3 loses to 1 at the first stage, and 1 to 0 at the second; then 1 beats 3 again.
  CHECK(delays("count=4 switching=circuit outstanding=1", {{0, 0, 0}, {0, 1, 0}, {0, 3, 1}}) ==
        Cycles{1, 2, 3});
}

TEST_CASE("A packet bus is free while the module works, and shared with replies") {
  CHECK(delays("count=4 topology=bus buses=1 replies=true service=4 outstanding=1",
               {{0, 0, 0}, {0, 1, 1}, {5, 2, 2}}) == Cycles{7, 8, 6});
}

TEST_CASE("An input queue blocks the packets behind its head, and an output queue does not") {
  const Script script{{0, 0, 0}, {0, 1, 0}, {1, 1, 1}};
  CHECK(delays("count=2 buffering=input", script) == Cycles{1, 2, 2});
  CHECK(delays("count=2 buffering=output", script) == Cycles{1, 2, 1});
}

TEST_CASE("A slot comes back after the link delay and the credit delay") {
  const Script stream{{0, 0, 0}, {1, 0, 0}};
  const std::string common = "count=2 buffering=input buffer=1 outstanding=2 link_delay=3 ";
  CHECK(delays(common + "credit_delay=2", stream) == Cycles{3, 7});
  CHECK(delays(common + "admission=same-cycle", stream) == Cycles{3, 5});
}

// Processors 0 and 2 share the upper link out of their first switch. The loser waits behind that
// switch, and a cycle later meets processor 1's request for the same module.
TEST_CASE("A link without a delay still passes one packet per cycle") {
  for (const std::string buffering : {"output", "input"}) {
    const std::string system = "count=4 link_delay=0 buffering=" + buffering;
    INFO(system);
    CHECK(delays(system, {{0, 0, 0}, {0, 1, 2}}) == Cycles{1, 1});
    CHECK(delays(system, {{0, 0, 0}, {0, 2, 1}}) == Cycles{1, 2});
    CHECK(delays(system, {{0, 0, 0}, {0, 2, 1}, {1, 1, 1}}) == Cycles{1, 2, 2});
  }
}

TEST_CASE("Links without a delay are refused where the stages cannot act from the first on") {
  const auto [settings, reason] = GENERATE(table<std::string, std::string>({
      {"admission=same-cycle", "same-cycle admission needs the last"},
      {"buffering=virtual-output", "needs first-in, first-out queues"},
      {"buffering=input speedup=2", "needs first-in, first-out queues"},
      {"switch=virtual-channel", "needs first-in, first-out queues"},
      {"topology=mesh", "links all lead on to a later stage"},
      {R"(topology=hierarchy level=[{name="t",size=4},{name="g",size=4}])", "with a hierarchy"},
  }));
  CHECK_THROWS_WITH(scenario_of("count=16 load=0.1 link_delay=0 " + settings),
                    Catch::Contains("network.link_delay = 0") && Catch::Contains(reason));
}

TEST_CASE("A full module holds packets back in the network") {
  const Script script{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 1}};
  const std::string common = "count=2 buffer=1 admission=same-cycle outstanding=9 service=4 ";
  CHECK(delays(common, script) == Cycles{4, 4, 7, 10});
  // The last request, for the idle module, cannot bid until the third has left at cycle 5.
  CHECK(delays(common + "memories.queue=0", script) == Cycles{4, 7, 7, 10});
}

TEST_CASE("A stalled processor's later requests slip by the time that it stalls") {
  const Script script{{0, 0, 0}, {1, 0, 0}, {10, 0, 0}};
  const std::string common = "count=2 topology=crossbar service=3 ";
  CHECK(births(common + "switching=circuit outstanding=1", script) == Cycles{0, 3, 14});
  CHECK(births(common + "outstanding=1", script) == Cycles{0, 4, 16});
  CHECK(births(common + "outstanding=1 replies=true", script) == Cycles{0, 5, 18});
  CHECK(births(common, script) == Cycles{0, 1, 10});
}

TEST_CASE("A trace is complete when its last reply arrives") {
  const Scenario scenario = scripted("count=8 replies=true", {{0, 0, 5}});
  Simulation simulation(scenario, EngineKind::plain);
  const Tally start = simulation.tallies().front();
  simulation.advance(100);
  CHECK(measure(scenario, start, simulation.tallies().front()).at({Quantity::completion_time}) ==
        3 + 1 + 3);
}

TEST_CASE("Replies that wait to leave take up the places of their module") {
  Simulation simulation(
      scenario_of("topology=crossbar count=4 load=1 buffer=1 replies=true memories.queue=1"),
      EngineKind::plain);
  std::uint64_t longest = 0;
  for (int cycle = 0; cycle < 500; ++cycle) {
    simulation.advance(1);
    longest = std::max(longest, simulation.counts().front().longest_queue);
  }
  CHECK(longest == 2);
}

TEST_CASE("A circuit that lasts longer than 2^32 cycles stays held") {
  // A geometric number of packets can be this large. In 32 bits their service is 32,704 cycles.
  Scenario scenario =
      scripted("topology=crossbar switching=circuit count=2 memories.count=1 service=1000000",
               {{0, 0, 0}, {40'000, 1, 0}});
  scenario.traffic.packets = Time::of(4295);
  std::vector<Event::Kind> of_second;
  for (const Event& event : log_events(scenario, 40'001)) {
    if (event.packet.processor == 1) {
      of_second.push_back(event.kind);
    }
  }
  CHECK(std::ranges::count(of_second, Event::Kind::refused) == 1);
  CHECK(std::ranges::count(of_second, Event::Kind::moved) == 0);
}

}  // namespace
}  // namespace crosspoint
