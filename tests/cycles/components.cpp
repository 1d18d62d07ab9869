// Single components, driven cycle by cycle through the rules of docs/cycle-rules.md.
#include <catch2/catch.hpp>
#include <deque>
#include <random>

#include "crosspoint/sim/clocked/processor.hpp"
#include "crosspoint/sim/clocked/refusal.hpp"
#include "crosspoint/sim/clocked/switch.hpp"
#include "support/scenarios.hpp"

namespace crosspoint {
namespace {

using Granted = std::array<bool, 2>;

Packet packet(Cycle birth) {
  return {{birth, 0}};
}

/// A switch at the start of a cycle, with packets born at 1, 2, ... in output 0.
Switch switch_holding(Cycle packets, const std::string& settings) {
  Switch result(scenario_of("count=2 load=1 " + settings).network);
  result.output(0).begin_cycle();
  for (Cycle birth = 1; birth <= packets; ++birth) {
    result.output(0).admit(packet(birth));
  }
  result.output(0).begin_cycle();
  result.output(1).begin_cycle();
  return result;
}

std::vector<Cycle> births(OutputQueue queue) {
  std::vector<Cycle> all;
  for (; queue.head(); queue.release_head()) {
    all.push_back(queue.head()->request.birth);
  }
  return all;
}

const Switch::Bids conflict{Bid{packet(10), 0}, Bid{packet(11), 0}};

TEST_CASE("Two bids for one queue enter in the coin's order while there is room") {
  Switch roomy = switch_holding(2, "buffer=4");
  CHECK(roomy.admit(conflict, 1) == Granted{true, true});
  CHECK(births(roomy.output(0)) == std::vector<Cycle>{1, 2, 11, 10});
  CHECK(switch_holding(3, "buffer=4").admit(conflict, 0) == Granted{true, false});
  CHECK(switch_holding(3, "buffer=4").admit(conflict, 1) == Granted{false, true});
  CHECK(switch_holding(4, "buffer=4").admit(conflict, 0) == Granted{false, false});
}

TEST_CASE("A full queue does not hold up the other output") {
  CHECK(switch_holding(1, "buffer=1").admit({Bid{packet(10), 0}, Bid{packet(11), 1}}, 0) ==
        Granted{false, true});
}

TEST_CASE("A departing head frees its slot at once only under same-cycle admission") {
  const auto [settings, granted] = GENERATE(table<std::string, Granted>({
      {"buffer=1 admission=start-of-cycle", {false, false}},
      {"buffer=1 admission=same-cycle", {true, false}},
      {"switch=unbuffered", {true, false}},
  }));
  Switch full = switch_holding(1, settings);
  full.output(0).release_head();
  CHECK(full.admit(conflict, 0) == granted);
}

TEST_CASE("A rotated head goes ahead of this cycle's arrivals and frees no slot") {
  Switch rotating = switch_holding(2, "buffer=3 admission=same-cycle");
  rotating.output(0).rotate();
  CHECK(rotating.admit(conflict, 0) == Granted{true, false});
  CHECK(births(rotating.output(0)) == std::vector<Cycle>{2, 1, 10});
}

TEST_CASE("Each switch has its own fate for a refused head") {
  using enum Refusal;
  const auto [settings, at_processor, inside] = GENERATE(table<std::string, Refusal, Refusal>({
      {"switch=blocking", is_lost, stays},
      {"switch=blocking queue=2", stays, stays},
      {"switch=rotating", is_lost, rotates},
      {"switch=rotating queue=2", returns_to_processor, rotates},
      {"switch=turn-back", is_lost, is_lost},
      {"switch=turn-back queue=2", returns_to_processor, returns_to_processor},
      {"switch=unbuffered queue=2", is_lost, is_lost},
  }));
  const Scenario scenario = scenario_of("count=4 load=1 " + settings);
  CHECK(refusal_at(scenario, 0) == at_processor);
  CHECK(refusal_at(scenario, 1) == inside);
}

TEST_CASE("A processor's queue loses new requests when full, but never returned ones") {
  const Workload workload(scenario_of("count=2 load=1"));
  const RandomStream traffic(1, 0, Purpose::traffic);
  const auto admission = GENERATE(Admission::start_of_cycle, Admission::same_cycle);
  Processor processor({&workload, &traffic, 0}, 1, admission);
  processor.begin_cycle();
  CHECK(processor.generate(0) == Processor::Arrival::admitted);

  processor.begin_cycle();
  processor.release_head();
  CHECK(processor.generate(1) == (admission == Admission::same_cycle ? Processor::Arrival::admitted
                                                                     : Processor::Arrival::lost));
  const std::size_t before = processor.length();
  processor.take_back({0, 1});
  processor.take_back({0, 0});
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
