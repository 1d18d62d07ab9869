// The event engine against exact solutions, recorded values, and SimGrid.

#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

const std::string event_crossbar = "topology=crossbar timing=asynchronous ";
const std::string closed =
    "timing=asynchronous count=4 think={exponential=2} service={exponential=1} ";
const std::string answered = closed + "replies=true transfer={exponential=0.5} ";

/// Computes for 2 and reads for 1, four times on average, and then ends.
const std::string finite_program =
    R"(program=[{name="p",states=[{name="a",compute=2,next="b"},{name="b",reference=1,next={a=0.75,end=0.25}},{name="end",final=true}]}] )";

TEST_CASE("The event engine agrees with every exact model in every measure", "[long]") {
  const auto [model, settings] = GENERATE(table<std::string, std::string>({
      {"finite-queue",
       event_crossbar + "count=3 load=[0.2,0.5,0.9] pattern=hot-spot fraction=0.5 "
                        "memories.queue=2 lengths=4 service=[{uniform=[0.5,2]},{geometric=2},1.5]"},
      {"finite-queue", event_crossbar + "count=2 load=0.6 service={erlang=1,stages=3}"},
      {"convolution", closed + "topology=crossbar pattern=hot-spot fraction=0.3"},
      {"finite-queue", event_crossbar +
                           "count=2 load=[0.2,0.4] pattern=favourite fraction=0.8 lengths=3 "
                           "observe.processors=true observe.modules=true "
                           "service={erlang=[0.5,2],stages=[1,4],probabilities=[0.6,0.4]}"},
      {"finite-queue", event_crossbar +
                           "count=2 load=[0.2,0.6] service={exponential=1} "
                           "return_service={uniform=[0.5,1.5]} observe.processors=true"},
      {"convolution", closed + "topology=crossbar pattern=hot-spot fraction=0.3 tasks=3 "
                               "observe.processors=true observe.modules=true"},
      {"order-independent", closed + "topology=bus buses=2 switching=circuit tasks=2"},
      {"convolution", answered + "topology=bus buses=2"},
      {"order-independent", closed + "topology=bus buses=2 switching=circuit"},
      {"mva", answered + "buffer=unbounded pattern=hot-spot fraction=0.6 observe.modules=true"},
      {"mva", answered + "buffer=unbounded pattern=favourite fraction=0.6 observe.processors=true"},
      {"aggregated",
       R"(machine.population=6 lengths=2 machine.bank=[{name="a",count=3,service={exponential=1},next={a=0.2,b=0.8}},{name="b",count=2,queue="shared",service={exponential=1}}])"},
  }));
  INFO(settings);
  const Scenario scenario = scenario_of(settings + " warmup=500 run.length=20000");
  CHECK(model_named(model).fit(scenario).degree == Fit::Degree::exact);
  const Outcome outcome = simulate(scenario);
  for (const auto& [measure, value] : solve(model, scenario).values) {
    check_agreement(outcome, measure, {value});
  }
}

// From another simulator of the same rules, which is not available. oracles/ simulates such systems
// afresh.
TEST_CASE("Retries, programs and ALICE keep their recorded values", "[long]") {
  const std::string retries = event_crossbar + "count=1 memories.queue=3 retry=1 ";
  check_agreement(simulate(scenario_of(retries + "load=0.8")), {delay}, {2.98988, 0.014});
  check_agreement(simulate(scenario_of(
                      retries + "load=0.25 service={values=[1,2,3],probabilities=[0.4,0.3,0.3]}")),
                  {delay}, {2.92174, 0.0037});
  check_agreement(simulate(example("instruction-storage", 7, "precision=0.002")),
                  {visit_rate, 0, 0, "execute"}, {5.725669572, 0.0021});
  const Outcome generator = simulate(example("state-space", 0, "precision=0.002"));
  check_agreement(generator, {bandwidth}, {1.481943, 0.00086});
  check_agreement(generator, {cycle_time, 0, 0, "1"}, {22667.64, 13});
  Scenario alice = example("alice", 6);
  check_agreement(simulate(alice), {transactions}, {118274.6, 150});
  check_agreement(simulate(example("alice", 6, "machine.parameters.v=4")), {transactions},
                  {98198.3, 180});
  check_agreement(simulate(example("alice", 6, "machine.parameters.v=1")), {transactions},
                  {46948.5, 57});
  alice.machine.banks[1].crossbar = alice.machine.banks[3].crossbar = false;
  check_agreement(simulate(alice), {transactions}, {123176.7797});
}

TEST_CASE("The event engine and SimGrid agree", "[long]") {
  const std::string settings = GENERATE(
      as<std::string>{}, event_crossbar + "count=2 load=0.7 memories.queue=1",
      event_crossbar + "count=2 load=0.6 memories.queue=1 retry={exponential=2}",
      answered + "topology=crossbar buffer=unbounded",
      event_crossbar +
          "count=2 load=0.4 service={erlang=[0.5,2],stages=[1,4],probabilities=[0.6,0.4]}",
      event_crossbar + "count=3 memories.count=2 weights=[1,2,3] observe.processors=true " +
          R"(program=[{name="p",states=[{name="a",compute=2,next="b"},{name="b",reference=[1,{exponential=2}],next="a"}]}])",
      closed + "topology=bus buses=2 switching=circuit",
      closed + "topology=bus buses=1 switching=circuit control=daisy-chain control_delay=0.1",
      answered + "topology=bus buses=2 control=token control_delay=0.1",
      event_crossbar + "count=3 memories.count=1 " + finite_program);
  INFO(settings);
  // The distribution of the execution time needs many rounds.
  const int longer = settings.ends_with(finite_program) ? 10 : 1;
  const Scenario scenario = scenario_of(
      settings + " warmup=50 replications=10 run.length=" + std::to_string(1500 * longer));
  // Our engine is so much faster that it can run until SimGrid's interval is all that counts.
  const Outcome own =
      simulate(scenario_of(settings + " warmup=50 run.length=" + std::to_string(20000 * longer)));
  const Outcome peer = simulate(scenario, {.engine = EngineKind::simgrid});
  CHECK(peer.engine == "simgrid");
  for (const auto& [measure, estimate] : peer.estimates) {
    if (measure.quantity < delay_p50 || measure.quantity > delay_p99) {
      check_agreement(own, measure, {estimate.value().value, *estimate->half_width + 1e-9});
      CHECK(*estimate->half_width <= 0.15 * estimate->value);
    }
  }
}

TEST_CASE("A program alone takes the time of its states, under either timing") {
  const std::string timing = GENERATE("timing=asynchronous", "switching=circuit");
  const Scenario scenario = scenario_of("topology=crossbar count=1 " + finite_program + timing);
  const Outcome outcome = simulate(scenario);
  check_agreement(outcome, {execution_time}, {12});
  CHECK(outcome.estimates.at({processor_utilization})->value == Approx(2.0 / 3).epsilon(1e-3));
  CHECK(outcome.estimates.at({relative_utilization})->value == Approx(1));
  const Prediction prediction = solve("semi-markov", scenario);
  CHECK(prediction.values.at({execution_time}) == Approx(12).epsilon(1e-4));
  CHECK(prediction.values.at({cycle_time, 0, 0, "a"}) == Approx(3));
}

TEST_CASE("A machine ends with its slowest processor") {
  // The longest of four exponential times has the mean 1 + 1/2 + 1/3 + 1/4.
  const Scenario scenario = scenario_of(
      event_crossbar +
      R"(count=4 program=[{name="p",states=[{name="a",reference=1e-9,next="b"},{name="b",compute={exponential=1},next="end"},{name="end",final=true}]}] warmup=0 run.length=2000)");
  check_agreement(simulate(scenario), {execution_time}, {25.0 / 12});
  CHECK(solve("semi-markov", scenario).values.at({execution_time}) ==
        Approx(25.0 / 12).epsilon(1e-4));
}

TEST_CASE("A service that ends frees its place for a request of the same instant") {
  const auto outcome = simulate(scenario_of(
      event_crossbar +
      "count=2 memories.count=1 memories.queue=0 retry=1 warmup=10 run.length=100 "
      "program=[{name='p',"
      "states=[{name='think',compute=1,next='load'},{name='load',reference=1,next='think'}]}]"));
  CHECK(outcome.estimates.at({memory_utilization})->value == Approx(1));
  CHECK(outcome.estimates.at({waiting})->value == 0);
}

TEST_CASE("Processors with a constant think time start out of phase") {
  // Each first request falls anywhere in the first 1,000, so half are made in the first 500.
  const auto outcome =
      simulate(scenario_of(event_crossbar + "count=256 think=1000 warmup=0 run.length=500"));
  check_agreement(outcome, {throughput}, {0.499 / 500});
}

TEST_CASE("A blocked packet holds its link") {
  // Two links in a row with one place each and a fast source: the states (1,0), (1,1) and
  // (blocked,1) are equally likely, and the second link works in two of them.
  const auto outcome = simulate(
      scenario_of("timing=asynchronous topology=shuffle stages=[[1,1],[1,1]] count=1 buffer=1 "
                  "transfer={exponential=1} think=0 outstanding=8 service=0.001"));
  check_agreement(outcome, {throughput}, {2.0 / 3});
}

TEST_CASE("Retries in overload are reported as saturated") {
  const auto outcome =
      simulate(scenario_of(event_crossbar + "count=2 load=1.9 memories.queue=3 retry=1"));
  CHECK(outcome.status == Outcome::Status::saturated);
  CHECK_FALSE(outcome.estimates.at({delay}));
}

TEST_CASE("Each processor runs its own program") {
  // They use different modules, so neither waits.
  const std::string timing = GENERATE("timing=asynchronous", "switching=circuit");
  const Scenario scenario = scenario_of(
      "topology=crossbar count=2 warmup=0 run.length=6000 " + timing +
      R"( program=[{name="p",processors=[0],states=[{name="a",compute=2,next="b"},{name="b",reference=1,module=0,next="a"}]},{name="q",states=[{name="a",compute=1,next="b"},{name="b",reference=4,module=1,next="a"}]}])");
  const Outcome outcome = simulate(scenario);
  const Prediction prediction = solve("semi-markov", scenario);
  for (const auto& [measure, value] : Measurements{{{cycle_time, 0, 0, "p.a"}, 3},
                                                   {{cycle_time, 0, 0, "q.a"}, 5},
                                                   {{bandwidth}, 1.0 / 3 + 0.8}}) {
    CHECK(outcome.estimates.at(measure)->value == Approx(value).epsilon(1e-3));
    CHECK(prediction.values.at(measure) == Approx(value));
  }
}

TEST_CASE("A customer of ALICE that misses the cache goes round again") {
  // By the utilization law, with two rounds per transaction and four boards of memory.
  const Outcome outcome = simulate(example("alice", 0,
                                           "machine.parameters.m=4 machine.parameters.boards=8 "
                                           "machine.parameters.hit_rate=0.5 precision=0.003"));
  CHECK(outcome.estimates.at({bank_utilization, 0, 0, "PMU"})->value ==
        Approx(outcome.estimates.at({transactions})->value * 2 * 157e-6 / 4).epsilon(0.01));
}

TEST_CASE("Intervals keep their coverage in continuous time", "[long]") {
  Scenario scenario =
      scenario_of(event_crossbar + "count=1 load=0.5 service={exponential=1} precision=0.03");
  int covered = 0;
  for (scenario.run.seed = 1; scenario.run.seed <= 400; ++scenario.run.seed) {
    const Estimate found = simulate(scenario).estimates.at({delay}).value();
    covered += std::abs(found.value - 2) <= found.half_width ? 1 : 0;
  }
  // 380 is expected, with a standard deviation of 4.4.
  CHECK(covered >= 367);
  CHECK(covered <= 393);
}

}  // namespace
}  // namespace crosspoint
