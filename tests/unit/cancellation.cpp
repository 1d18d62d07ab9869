// Each test starts work that would take minutes or hours, so it ends only if that is cancelled.
#include "support/system/cancellation.hpp"

#include <future>
#include <latch>
#include <thread>

#include "campaign/search/search.hpp"
#include "models/catalogue.hpp"
#include "support/system/parallel.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

/// Requests a stop once the work is likely to be in its innermost loop. No check depends on when.
std::future<void> stop_soon(std::stop_source source) {
  return std::async(std::launch::async, [source = std::move(source)] {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    source.request_stop();
  });
}

TEST_CASE("Every engine can be cancelled within one long step") {
  using enum EngineKind;
  const std::string asynchronous = "topology=crossbar timing=asynchronous count=64 load=0.5";
  const auto [scenario, engine] = GENERATE_COPY(table<Scenario, EngineKind>({
      {scenario_of("count=1024 load=0.3"), plain},
      {scenario_of("count=1024 load=0.3"), vector},
      {scenario_of("count=1024 load=0.3 switching=circuit"), vector},
      {scenario_of(asynchronous), plain},
      {scenario_of(asynchronous + " replications=2"), simgrid},
      {example("alice", 0), plain},
  }));
  Simulation simulation(scenario, engine);
  const std::stop_source source;
  const CancellationScope scope(source.get_token());
  [[maybe_unused]] const auto stopping = stop_soon(source);
  CHECK_THROWS_AS(simulation.advance(4'000'000'000, 2), Cancelled);
}

TEST_CASE("A model that iterates can be cancelled") {
  const auto [model, scenario] = GENERATE(table<std::string, Scenario>({
      {"joint-switch", scenario_of("count=8 load=0.5")},
      {"decomposition", scenario_of("count=8 load=0.5")},
      {"repeating-crossbar", scenario_of("topology=crossbar switching=circuit count=8 think=2")},
      {"multi-chain", example("alice", 0)},
  }));
  INFO(model);
  const std::stop_source source;
  source.request_stop();
  {
    const CancellationScope scope(source.get_token());
    CHECK_THROWS_AS(model_named(model).solve(scenario), Cancelled);
  }
  CHECK(model_named(model).solve(scenario).status == Prediction::Status::solved);
}

TEST_CASE("A search can be cancelled within a trial") {
  const std::stop_source source;
  [[maybe_unused]] const auto stopping = stop_soon(source);
  const Document document =
      read_document("", {},
                    overrides_of("count=256 queue=unbounded run.warmup=0 run.length=1000000000 "
                                 "search.goal=largest search.bounds=delay<=20"));
  CHECK_THROWS_AS(search(document, {}, {.threads = 2, .stop = source.get_token()}), Cancelled);
}

TEST_CASE("A job that fails cancels the others, and its exception is the one thrown") {
  const std::size_t failing = GENERATE(0, 1, 2);
  std::latch started(3);
  const auto job = [&](std::size_t index) {
    started.arrive_and_wait();
    if (index == failing) {
      throw std::runtime_error("the cause");
    }
    parallel_for(2, 2, [](std::size_t) {
      while (true) {
        throw_if_cancelled();
      }
    });
  };
  CHECK_THROWS_WITH(parallel_for(3, 3, job), "the cause");
}

}  // namespace
}  // namespace crosspoint
