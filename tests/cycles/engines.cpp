#include "scenario/keys/keys.hpp"
#include "sim/simulation.hpp"
#include "sim/vector/vector_engine.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

std::vector<Tally> run(const Scenario& scenario, EngineKind kind,
                       const std::vector<std::uint64_t>& steps) {
  Simulation simulation(scenario, kind);
  for (const std::uint64_t cycles : steps) {
    simulation.advance(cycles);
  }
  return simulation.tallies();
}

/// Calls `action` once for each instruction set that the machine has and the engine is built for.
void on_every_target(const std::function<void()>& action) {
  for (const std::string& target : vector_targets()) {
    INFO(target);
    use_vector_target(target);
    CHECK(vector_target() == target);
    action();
  }
  use_vector_target(vector_targets().front());
}

void check_engines_agree(const Scenario& scenario, std::uint64_t cycles,
                         Start start = Start::together) {
  INFO(describe(scenario));
  Simulation plain(scenario, EngineKind::plain, start);
  plain.advance(cycles);
  on_every_target([&] {
    Simulation vector(scenario, EngineKind::vector, start);
    for (const std::uint64_t step : {std::uint64_t{1}, std::uint64_t{7}, cycles - 8}) {
      vector.advance(step);
    }
    CHECK(vector.tallies() == plain.tallies());
    CHECK(vector.queue_lengths() == plain.queue_lengths());
  });
}

TEST_CASE("The vector engine counts exactly as the plain one, on every target", "[long]") {
  Scenario scenario = random_scenario(GENERATE(range(1, 301)));
  scenario.run.replications = scenario.run.seed % 10 == 0 ? 19 : 3;
  check_engines_agree(scenario, 400);
}

TEST_CASE("The engines agree on whole systems, with any keys together") {
  Scenario scenario = random_vector_system(GENERATE(range(1, 501)));
  scenario.run.replications = scenario.run.seed % 20 == 0 ? 19 : 2;
  check_engines_agree(scenario, 150,
                      scenario.run.seed % 4 == 0 ? Start::out_of_phase : Start::together);
}

TEST_CASE("The engines agree on hierarchies and other graphs with one path") {
  Scenario scenario = random_vector_system(GENERATE(range(1, 401)), true);
  scenario.run.replications = scenario.run.seed % 20 == 0 ? 19 : 2;
  check_engines_agree(scenario, 150);
}

TEST_CASE("The engines agree on MemPool, and on a mesh with long queues") {
  check_engines_agree(example("mempool", 8, "replications=2"), 60);
  check_engines_agree(scenario_of("topology=mesh count=100 load=0.6 buffer=20 replications=2 "
                                  "replies=true"),
                      150);
}

TEST_CASE("The engines agree on large networks and on long delays") {
  const std::string kind = GENERATE("blocking", "turn-back", "rotating");
  const std::string common = "queue=unbounded replications=2 load=0.9 switch=" + kind;
  check_engines_agree(scenario_of(common + " count=1024"), 100);
  check_engines_agree(scenario_of(common + " count=8 pattern=hot-spot fraction=0.5"), 6000);
}

TEST_CASE("A lone stream takes a cycle per stage, and one more through a processor's queue") {
  const auto kind = GENERATE(EngineKind::plain, EngineKind::vector);
  const auto [queue, delay] = GENERATE(table<std::string, std::uint64_t>({{"0", 3}, {"2", 4}}));
  const Tally tally =
      run(scenario_of("count=8 load=[0,0,0,1,0,0,0,0] queue=" + queue), kind, {20})[0];
  CHECK(tally.counts.generated == 20);
  CHECK(tally.counts.delivered == 20 - delay);
  CHECK(tally.delays.total_delay() == delay * (20 - delay));
  CHECK(tally.counts.network_delay == 3 * (20 - delay));
}

TEST_CASE("Single slots pass a packet every other cycle unless they refill in the same cycle") {
  const auto kind = GENERATE(EngineKind::plain, EngineKind::vector);
  const std::string stream = "count=4 load=[1,0,0,0] buffer=1 pattern=bit-reversal ";
  CHECK(run(scenario_of(stream + "admission=start-of-cycle"), kind, {102})[0].counts.delivered ==
        50);
  CHECK(run(scenario_of(stream + "admission=same-cycle"), kind, {102})[0].counts.delivered == 100);
}

TEST_CASE("Different switches see the same traffic, and replications different traffic") {
  const auto blocking = run(scenario_of("count=8 load=0.7"), EngineKind::automatic, {500});
  const auto other = run(scenario_of("count=8 load=0.7 switch=turn-back queue=unbounded"),
                         EngineKind::automatic, {500});
  CHECK(blocking[5].counts.generated == other[5].counts.generated);
  CHECK_FALSE(blocking[5] == blocking[6]);
}

TEST_CASE("Time stamps may wrap, but a packet may not outlive them unnoticed") {
  const auto narrow_stamps = [](const Scenario& scenario) {
    const auto engine = make_vector_engine(std::make_shared<Workload>(scenario), 0, 7);
    engine->advance(1000);
    return engine->counts(0);
  };
  const Scenario quick = scenario_of("count=16 load=0.5");
  CHECK(narrow_stamps(quick) == run(quick, EngineKind::plain, {1000})[0].counts);
  CHECK_THROWS_AS(narrow_stamps(scenario_of("count=64 load=1 pattern=hot-spot fraction=1")),
                  StampOverflow);
}

}  // namespace
}  // namespace crosspoint
