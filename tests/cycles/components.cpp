// Single components, driven cycle by cycle through the rules of docs/reference/cycle-rules.md.
#include <deque>
#include <random>

#include "sim/clocked/switches/links.hpp"
#include "sim/clocked/switches/refusal.hpp"
#include "sim/clocked/terminals/memory_module.hpp"
#include "sim/clocked/terminals/processor.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using Inputs = std::vector<std::size_t>;

/// The first of the bids for one output, each given by its input, birth and priority. Higher inputs
/// draw the better tie-breaks.
std::size_t winner(Arbiter& arbiter, const std::vector<std::array<std::uint32_t, 3>>& rivals) {
  std::deque<Packet> packets;
  std::vector<Bid> bids;
  for (const auto& [input, birth, priority] : rivals) {
    packets.push_back({.request = {birth, 0}, .priority = static_cast<std::uint8_t>(priority)});
    bids.push_back({.packet = &packets.back(), .input = input, .tie_break = 100 - input});
  }
  arbiter.order(bids);
  bids.front().granted = true;
  arbiter.record(bids);
  return bids.front().input;
}

Inputs drain(PacketQueue& queue, Cycle now) {
  Inputs senders;
  while (const Packet* head = queue.head(now)) {
    senders.push_back(head->processor);
    queue.pop(*head);
  }
  return senders;
}

TEST_CASE(
    "An output queue takes packets while there is room, and an input queue one per transfer") {
  const auto [settings, rooms] = GENERATE(table<std::string, Inputs>({
      {"buffer=3", {3, 2, 1, 0}},
      {"buffer=2 buffering=input transfer=2", {1, 0, 1, 0, 0}},
  }));
  const Workload workload(scenario_of("count=4 load=1 " + settings));
  Terminals terminals(workload, 0);
  Links links(terminals, Direction::requests);
  Link& link = links[links.graph().link_from(0, 0)];
  Packet packet;
  for (const std::size_t room : rooms) {
    CHECK(link.room(terminals.now()) == room);
    if (room > 0) {
      link.carry(packet, terminals.now());
    }
    terminals.tick();
  }
}

TEST_CASE("Each arbiter has its own order of winners") {
  const auto [policy, winners] = GENERATE(table<Chosen<Arbitration>, Inputs>({
      {"fixed-priority", {0, 0, 0, 0}},
      {"round-robin", {0, 1, 3, 0}},
      {"oldest-first", {1, 1, 1, 1}},
      {"random", {3, 3, 3, 3}},
  }));
  Arbiter arbiter(*policy, 4);
  for (const std::size_t expected : winners) {
    CHECK(winner(arbiter, {{0, 5, 0}, {1, 2, 0}, {3, 7, 0}}) == expected);
  }
  CHECK(winner(arbiter, {{0, 1, 1}, {2, 9, 0}, {3, 1, 1}}) == 2);
}

TEST_CASE("A queue serves by priority, and a rotated packet passes those still on the link") {
  PacketPool pool;
  PacketQueue queue;
  queue.push(pool.add({.processor = 1, .priority = 1}));
  queue.push(pool.add({.processor = 2, .priority = 1}));
  queue.push(pool.add({.processor = 3, .ready = 9, .priority = 1}));
  queue.push(pool.add({.processor = 4, .ready = 9, .priority = 0}));
  Packet& head = *queue.head(0);
  queue.pop(head);
  queue.push_present(head, 0);
  CHECK(queue.head(0)->processor == 2);
  CHECK(drain(queue, 9) == Inputs{4, 2, 1, 3});
}

TEST_CASE("A module finishes what it has begun before it turns to a higher priority") {
  const Time service = Time::of(2);
  const RandomStream durations(1, 0, Purpose::service);
  PacketPool pool;
  MemoryModule module(0, service, durations, 2);
  module.accept(pool.add({.processor = 1, .priority = 1}), 0);
  module.accept(pool.add({.processor = 2, .priority = 1}), 0);
  CHECK_FALSE(module.serve(0));
  CHECK(module.has_room());
  module.accept(pool.add({.processor = 3, .priority = 0}), 1);
  CHECK_FALSE(module.has_room());
  CHECK(module.serve(1)->processor == 1);
  CHECK_FALSE(module.serve(2));
  CHECK(module.serve(3)->processor == 3);
}

TEST_CASE("Each switch has its own rule for a refused head") {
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
  CHECK(refusal_at_sender(scenario, Direction::requests) == at_processor);
  CHECK(refusal_inside(scenario, Direction::requests) == inside);
}

TEST_CASE("A processor's queue loses new requests when full, but never returned ones") {
  const std::string admission = GENERATE("start-of-cycle", "same-cycle");
  const Workload workload(scenario_of("count=2 load=1 queue=2 admission=" + admission));
  const RandomStream stream(1, 0, Purpose::traffic);
  Processor processor({&workload, &stream, 0});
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
