// What must hold for every system, on seeded random ones.
#include <cmath>
#include <numeric>

#include "scenario/keys/consistency.hpp"
#include "scenario/keys/keys.hpp"
#include "sim/clocked/event_log.hpp"
#include "sim/clocked/plain_engine.hpp"
#include "sim/simulation.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

/// The next random system, on any graph, that takes links without a delay and joins all pairs.
Scenario with_instant_links(std::uint64_t seed) {
  for (std::uint64_t drawn = 1000 * seed;; ++drawn) {
    Scenario scenario = seed % 3 == 0 ? random_graph_system(drawn) : random_switch_system(drawn);
    scenario.network.link_delay = 0;
    if (scenario.network.buffered() && !find_conflict(scenario) && !scenario.has_cut_off_pairs()) {
      scenario.run.replications = 1;
      return scenario;
    }
  }
}

/// Lin's networks, which run on the vector engine, and all others. A negative seed gives a graph
/// with unequal or several paths, and one from 10,000 on any kind of switch. From 20,000 on, the
/// links take no time.
Scenario random_case(int seed) {
  if (seed >= 20'000) {
    return with_instant_links(seed);
  }
  const auto fifo = seed % 3 == 0 ? random_scenario : random_system;
  const auto draw = seed < 10'000 ? fifo : random_switch_system;
  Scenario scenario = seed < 0 ? random_graph_system(-seed) : draw(seed);
  scenario.run.replications = 1;
  return scenario;
}

struct Run {
  Run(const Scenario& scenario, std::uint64_t warmup, std::uint64_t length,
      EngineKind engine = EngineKind::automatic) {
    Simulation simulation(scenario, engine);
    simulation.advance(warmup);
    start = simulation.tallies()[0];
    simulation.advance(length);
    end = simulation.tallies()[0];
    found = measure(scenario, start, end);
  }

  double total(Quantity quantity) const {
    double sum = 0;
    for (const auto& [measure, value] : found) {
      sum += measure.quantity == quantity ? value : 0;
    }
    return sum;
  }

  Tally start;
  Tally end;
  Measurements found;
};

// The vector engines derive a count from this very law, so only the plain engine can break it.
TEST_CASE("Packets are conserved") {
  const Scenario scenario = random_case(GENERATE(range(1000, 1600), range(-1200, -1000),
                                                 range(11'000, 11'800), range(21'000, 21'200)));
  INFO(describe(scenario));
  const Tally tally = Run(scenario, 0, 300, EngineKind::plain).end;
  const Counts& counts = tally.counts;
  CHECK(counts.generated == counts.delivered + counts.lost + counts.in_network + counts.queued);
  CHECK((scenario.can_lose() || counts.lost == 0));
  CHECK((scenario.traffic.has_messages() || tally.delays.packets() == counts.delivered));
}

// Occupancy comes from queue lengths and delay from time stamps, so the law ties two separate
// counts.
TEST_CASE("Little's law holds", "[long]") {
  Scenario scenario = random_case(GENERATE(range(2000, 2150), range(-2030, -2000),
                                           range(12'000, 12'100), range(22'000, 22'040)));
  // The law needs a steady state in which nothing starves, and covers only what arrives.
  scenario.processors.queue = std::clamp<std::size_t>(scenario.processors.queue, 1, 3);
  scenario.network.buffer = std::min<std::size_t>(scenario.network.buffer, 7);
  scenario.network.arbiter = "random";
  if (scenario.network.allocator->weighs) {
    scenario.network.allocator = "pim";
  }
  scenario.traffic.classes = {1};
  scenario.traffic.packets = Time::of(1);
  if (scenario.modules_have_several_links() && scenario.network.link_delay == 0) {
    scenario.memories.queue = unbounded;  // A full module always takes from its first link.
  }
  if (scenario.can_saturate() || scenario.network.switch_kind == "unbuffered") {
    scenario.processors.outstanding = 2;
  }
  if (find_topology_conflict(scenario)) {
    return;  // The smaller buffers could deadlock.
  }
  INFO(describe(scenario));
  const Run run(scenario, 3000, 30'000);
  const auto packet_cycles = [](const Counts& counts) {
    return std::accumulate(counts.occupancy.begin(), counts.occupancy.end(),
                           static_cast<double>(counts.elsewhere));
  };
  const double completions =
      run.found.at({throughput}) * static_cast<double>(scenario.processors.count);
  CHECK((packet_cycles(run.end.counts) - packet_cycles(run.start.counts)) / 30'000 ==
        Approx(completions * run.found.at({delay})).epsilon(0.005));
}

TEST_CASE("A lone processor that waits for each answer never waits for anything else") {
  const auto draw = GENERATE(&random_system, &random_graph_system, &with_instant_links);
  Scenario scenario = draw(GENERATE(range(3000, 3200)));
  scenario.run.replications = 1;
  scenario.traffic.packets = Time::of(1);
  scenario.traffic.burst.reset();
  scenario.network.credit_delay = 1;
  scenario.network.transfer.reset();
  scenario.processors = {scenario.processors.count, std::vector<double>(scenario.processors.count),
                         scenario.processors.queue, 1};
  scenario.processors.load.back() = 0.5;
  INFO(describe(scenario));
  CHECK(Run(scenario, 0, 500).found.at({waiting}) == 0);
}

// A credit can still be on its way when the answer comes, so each request has a new system.
TEST_CASE("In any switch, the first request takes just the time of an empty system") {
  Scenario scenario = random_switch_system(GENERATE(range(3200, 4000)));
  scenario.traffic.packets = Time::of(1);
  scenario.traffic.burst.reset();
  scenario.network.speedup = std::ceil(scenario.network.speedup);
  scenario.processors = {scenario.processors.count, std::vector<double>(scenario.processors.count),
                         scenario.processors.queue, 1};
  scenario.processors.load.back() = 1;
  INFO(describe(scenario));
  PlainEngine engine(std::make_shared<const Workload>(scenario), 0);
  while (engine.counts(0).delivered == 0 && engine.counts(0).cycles < 1000) {
    engine.advance(1);
  }
  const Counts counts = engine.counts(0);
  const bool is_cut_off = scenario.has_cut_off_pairs() && counts.lost == counts.generated;
  CHECK(counts.delivered == (is_cut_off ? 0 : 1));
  CHECK(engine.delays(0).total_delay() == counts.transit + counts.service);
}

TEST_CASE("In any switch, each request that is issued is answered exactly once") {
  Scenario scenario = random_switch_system(GENERATE(range(6000, 6400)));
  scenario.processors.outstanding = 3;
  scenario.processors.queue = 0;
  scenario.traffic.packets = Time::of(1);
  scenario.traffic.classes = {1};
  scenario.network.arbiter = "oldest-first";
  if (scenario.network.allocator->weighs) {
    scenario.network.allocator = "wavefront";  // The longest queue first can starve a short one.
  }
  INFO(describe(scenario));
  constexpr Cycle issued_before = 60;
  std::map<std::pair<Cycle, std::uint32_t>, int> open;
  for (const Event& event : log_events(scenario, 2500)) {
    const auto request = std::pair(event.packet.request.birth, event.packet.processor);
    if (request.first < issued_before) {
      open[request] += event.kind == Event::Kind::generated ? 1 : 0;
      open[request] -= event.kind == Event::Kind::delivered ||
                               (event.kind == Event::Kind::lost && scenario.has_cut_off_pairs())
                           ? 1
                           : 0;
    }
  }
  CHECK(std::ranges::all_of(open, [](const auto& entry) { return entry.second == 0; }));
}

TEST_CASE("A key that is said to have no effect has none") {
  const auto draw = GENERATE(&random_system, &random_switch_system);
  Scenario scenario = draw(GENERATE(range(4000, 4300)));
  scenario.run.replications = 1;
  Scenario bare = scenario;
  for (const Key& key : all_keys()) {
    if (!key.required && !key.applies.holds(scenario)) {
      key.field.set(bare, key.field.get({}));
    }
  }
  INFO(describe(scenario));
  CHECK(Run(bare, 0, 200).end == Run(scenario, 0, 200).end);
}

TEST_CASE("The measures of the parts add up to those of the whole, and disturb nothing") {
  Scenario scenario =
      random_case(GENERATE(range(5000, 5200), range(-5060, -5000), range(15'000, 15'200)));
  const Run whole(scenario, 50, 300);
  scenario.observe = {.processors = true, .modules = true, .links = true, .timeline = 20};
  const Run parts(scenario, 50, 300);
  INFO(describe(scenario));
  const auto modules = static_cast<double>(scenario.module_count());
  CHECK(parts.end.counts == whole.end.counts);
  CHECK(parts.total(processor_throughput) ==
        Approx(whole.total(throughput) * static_cast<double>(scenario.processors.count)));
  CHECK(parts.total(module_utilization) == Approx(whole.total(bandwidth)));
  CHECK(parts.total(module_queue) == Approx(whole.total(memory_queue) * modules));
  if (scenario.traffic.classes.size() > 1) {
    CHECK(parts.total(class_throughput) == Approx(whole.total(throughput)));
  }
}

}  // namespace
}  // namespace crosspoint
