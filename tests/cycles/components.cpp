// Single components, driven cycle by cycle through the rules of docs/cycle-rules.md.
#include <deque>
#include <random>

#include "sim/clocked/switches/refusal.hpp"
#include "sim/clocked/switches/switch.hpp"
#include "sim/clocked/terminals/memory_module.hpp"
#include "sim/clocked/terminals/processor.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using Inputs = std::vector<std::size_t>;

Bid bid(std::size_t input, std::size_t output, Cycle birth = 0, std::uint8_t priority = 0) {
  return {
      {.request = {birth, 0}, .processor = static_cast<std::uint32_t>(input), .priority = priority},
      input,
      output};
}

/// The inputs that were granted, in order. Higher inputs draw the better lots.
Inputs admit(Switch& tested, std::vector<Bid> bids, Cycle now = 0) {
  tested.admit(bids, now, [](std::span<Bid> rivals) {
    for (Bid& each : rivals) {
      each.lot = static_cast<std::uint32_t>(100 - each.input);
    }
  });
  Inputs granted;
  for (const Bid& each : bids) {
    if (each.granted) {
      granted.push_back(each.input);
    }
  }
  return granted;
}

Inputs drain(PacketQueue& queue, Cycle now) {
  Inputs senders;
  while (queue.head(now) != nullptr) {
    senders.push_back(queue.pop(now).processor);
  }
  return senders;
}

TEST_CASE("An output queue takes bids in its arbiter's order while there is room") {
  Switch tested({4, 2}, Arbitration::random, {3, 1, 0});
  CHECK(admit(tested, {bid(0, 0), bid(1, 0)}) == Inputs{1, 0});
  CHECK(admit(tested, {bid(2, 0), bid(3, 0), bid(0, 1)}) == Inputs{3, 0});
  CHECK(admit(tested, {bid(2, 0)}).empty());
  CHECK(drain(tested.output(0).queue, 0).empty());
  CHECK(drain(tested.output(0).queue, 1) == Inputs{1, 0, 3});
}

TEST_CASE("With input queues an output passes one packet per transfer") {
  Switch tested({2, 2}, Arbitration::fixed_priority, {8, 1, 2});
  CHECK(admit(tested, {bid(0, 0), bid(1, 0)}, 0) == Inputs{0});
  CHECK(admit(tested, {bid(1, 0)}, 1).empty());
  CHECK(admit(tested, {bid(1, 0)}, 2) == Inputs{1});
}

TEST_CASE("Each arbiter has its own order of winners") {
  const auto [policy, winners] = GENERATE(table<Arbitration, Inputs>({
      {Arbitration::fixed_priority, {0, 0, 0, 0}},
      {Arbitration::round_robin, {0, 1, 3, 0}},
      {Arbitration::oldest_first, {1, 1, 1, 1}},
      {Arbitration::random, {3, 3, 3, 3}},
  }));
  Switch tested({4, 1}, policy, {100, 1, 1});
  for (Cycle now = 0; now < 4; ++now) {
    CHECK(admit(tested, {bid(0, 0, 5), bid(1, 0, 2), bid(3, 0, 7)}, now) == Inputs{winners[now]});
  }
  CHECK(admit(tested, {bid(0, 0, 1, 1), bid(2, 0, 9, 0), bid(3, 0, 1, 1)}, 4) == Inputs{2});
}

TEST_CASE("A queue serves by priority, and a rotated packet passes those still on the link") {
  PacketQueue queue;
  queue.push({.processor = 1, .priority = 1});
  queue.push({.processor = 2, .priority = 1});
  queue.push({.processor = 3, .ready = 9, .priority = 1});
  queue.push({.processor = 4, .ready = 9, .priority = 0});
  queue.push_present(queue.pop(0), 0);
  CHECK(queue.head(0)->processor == 2);
  CHECK(drain(queue, 9) == Inputs{4, 2, 1, 3});
}

TEST_CASE("A module finishes what it has begun before it turns to a higher priority") {
  const Time service = Time::of(2);
  const RandomStream durations(1, 0, Purpose::service);
  MemoryModule module(0, service, durations, 2);
  module.accept({.processor = 1, .priority = 1}, 0);
  module.accept({.processor = 2, .priority = 1}, 0);
  CHECK_FALSE(module.serve(0));
  CHECK(module.has_room());
  module.accept({.processor = 3, .priority = 0}, 1);
  CHECK_FALSE(module.has_room());
  CHECK(module.serve(1).value().processor == 1);
  CHECK_FALSE(module.serve(2));
  CHECK(module.serve(3).value().processor == 3);
}

TEST_CASE("Each switch has its own fate for a refused head") {
  using enum Refusal;
  const auto [settings, at_processor, inside] = GENERATE(table<std::string, Refusal, Refusal>({
      {"switch=blocking", is_lost, stays},
      {"switch=blocking queue=2", stays, stays},
      {"switch=blocking outstanding=1", stays, stays},
      {"switch=rotating", is_lost, rotates},
      {"switch=rotating queue=2", returns_to_sender, rotates},
      {"switch=turn-back", is_lost, is_lost},
      {"switch=turn-back queue=2", returns_to_sender, returns_to_sender},
      {"switch=unbuffered queue=2", is_lost, is_lost},
      {"switch=unbuffered outstanding=2", returns_to_sender, returns_to_sender},
  }));
  const Scenario scenario = scenario_of("count=4 load=1 " + settings);
  CHECK(refusal_at_processor(scenario) == at_processor);
  CHECK(refusal_inside(scenario) == inside);
}

TEST_CASE("A processor's queue loses new requests when full, but never returned ones") {
  const std::string admission = GENERATE("start-of-cycle", "same-cycle");
  const Workload workload(scenario_of("count=2 load=1 queue=2 admission=" + admission));
  const RandomStream stream(1, 0, Purpose::traffic);
  Processor processor({&workload, &stream, 0}, stream);
  processor.begin_cycle();
  CHECK_FALSE(processor.admit({0, 0}, 0, 3));
  CHECK(processor.admit({0, 0}, 0, 2));

  processor.begin_cycle();
  processor.release_head();
  CHECK(processor.admit({1, 0}, 0, 1) == (admission == "same-cycle"));
  const std::size_t before = processor.length();
  processor.take_back({});
  processor.take_back({});
  CHECK(processor.length() == before + 2);
}

TEST_CASE("A request queue that counts and redraws equals one that stores everything") {
  const Workload workload(scenario_of("count=16 load=0.8 pattern=biased bias=0.7"));
  const RandomStream traffic(1, 0, Purpose::traffic);
  const RequestSource source{&workload, &traffic, 5};
  // Without returns, a row of new requests outgrows what one entry can count.
  const auto returns_per_100 = GENERATE(0U, 2U, 40U);
  std::mt19937 dice(1);
  RequestQueue queue;
  std::deque<Request> stored;
  bool same = true;
  for (Cycle cycle = 0; cycle < 200'000 || !stored.empty(); ++cycle) {
    if (!stored.empty() && (cycle >= 200'000 || dice() % 4 == 0)) {
      same = same && queue.pop(source) == stored.front();
      if (dice() % 100 < returns_per_100) {
        queue.push(stored.emplace_back(stored.front()));
      }
      stored.pop_front();
    }
    if (const auto request = source.at(cycle); request && cycle < 200'000) {
      queue.push_next(stored.emplace_back(*request));
    }
  }
  CHECK(same);
  CHECK(queue.empty());
}

}  // namespace
}  // namespace crosspoint
