// Systems on which replications can agree closely on a wrong value.
#include <cmath>

#include "campaign/point.hpp"
#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using enum Quantity;
using Status = Outcome::Status;

const std::string lone_queue = "topology=crossbar timing=asynchronous count=1 ";

/// The seeds from 1 to 100 whose interval holds `truth`. A right interval gives 95, and under 87
/// about once in 2,000.
int covering_seeds(const std::string& settings, const Measure& measure, double truth) {
  Scenario scenario = scenario_of(settings);
  int covered = 0;
  for (scenario.run.seed = 1; scenario.run.seed <= 100; ++scenario.run.seed) {
    const Outcome outcome = simulate(scenario);
    CHECK(outcome.warnings.empty());
    const Estimate found = outcome.estimates.at(measure).value();
    covered += std::abs(found.value - truth) <= found.half_width ? 1 : 0;
  }
  return covered;
}

TEST_CASE("Intervals cover the rate of a periodic schedule", "[long]") {
  const auto [settings, quantity, truth] = GENERATE(table<std::string, Quantity, double>({
      // Four requests in each round trip of 2 x 80 + 1 cycles.
      {"topology=crossbar count=1 load=1 outstanding=4 replies=true buffer=64 link_delay=80",
       throughput, 4.0 / 161},
      // The one module is always busy.
      {"topology=crossbar switching=circuit count=4 load=1 outstanding=1 memories.count=1 "
       "service=3",
       throughput, 1.0 / 12},
      {"topology=crossbar timing=asynchronous count=3 think=10 memories.count=1 service=7",
       throughput, 1.0 / 21},
      {"topology=crossbar switching=circuit count=3 load=1 outstanding=1 memories.count=1 "
       "arbiter=round-robin observe.processors=true",
       processor_throughput, 1.0 / 3},
  }));
  INFO(settings);
  CHECK(covering_seeds(settings, {quantity}, truth) >= 87);
}

TEST_CASE("Processors in a long pipeline keep to their ceiling") {
  const Outcome outcome =
      simulate(scenario_of("count=16 load=1 outstanding=4 replies=true buffer=64 link_delay=20"));
  CHECK(outcome.status == Status::converged);
  CHECK(outcome.warmup >= 322);
  // A delay d over the empty 161 costs d/161 of the ceiling, by Little's law.
  check_agreement(outcome, {throughput}, {4 / outcome.estimates.at({delay})->value});
  CHECK(outcome.estimates.at({delay})->value >= 161);
}

TEST_CASE("Two buses that are always busy carry one request and one reply per cycle") {
  check_agreement(
      simulate(scenario_of("topology=bus buses=2 count=8 load=1 outstanding=4 replies=true")),
      {throughput}, {0.125});
}

TEST_CASE("A given length that cuts a periodic schedule gets a warning") {
  const Outcome outcome =
      simulate(scenario_of("count=16 load=1 outstanding=4 replies=true buffer=64 link_delay=20 "
                           "warmup=1000 length=1000"));
  CHECK(outcome.status == Status::fixed);
  CHECK_THAT(outcome.warnings.at(outcome.warnings.size() - 1),
             Catch::Contains("periodic schedule"));
}

TEST_CASE("Replications that keep their phases ask for more of them, and not for a longer run") {
  // Two sources issue every 3, at a distance d that is uniform up to 1.5. The later one waits
  // 1 - d if that is positive, so the mean wait of both is (1/2) (1/2) / 1.5.
  const Outcome outcome = simulate(scenario_of(
      "topology=crossbar timing=asynchronous count=2 memories.count=1 think=3 outstanding=8"));
  CHECK(outcome.status == Status::imprecise);
  CHECK_FALSE(outcome.budget_ended);
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("run.replications"));
  const Estimate wait = outcome.estimates.at({waiting}).value();
  CHECK(std::abs(wait.value - 1.0 / 6) <= 2 * *wait.half_width);
}

TEST_CASE("A budget too short for a rare service decides nothing, and says why") {
  const std::string timing = GENERATE("clocked", "asynchronous");
  const Scenario scenario =
      scenario_of("topology=crossbar count=1 load=0.1 budget=200000 timing=" + timing +
                  " service={values=[1,10000],probabilities=[0.999999,0.000001]}");
  const PointResult point = run_point(scenario, {true, all_models()}, {});
  CHECK(point.find("delay", "simulation")->status == "imprecise");
  REQUIRE(point.warnings.size() == 1);
  CHECK_THAT(point.warnings[0], Catch::Contains("memories.service of 10000") &&
                                    Catch::Contains("1e-06") && Catch::Contains("run.budget"));
  CHECK((timing == "clocked" || point.find("delay", "finite-queue")->verdict == "undecided"));
}

TEST_CASE("A run lasts until it has met a rare service often enough") {
  // Pollaczek and Khinchine, with E[S] = 1.0198 and E[S²] = 2.9998.
  const Outcome outcome = simulate(
      scenario_of(lone_queue +
                  "load=0.1 precision=0.5 service={values=[1,100],probabilities=[0.9998,0.0002]}"));
  CHECK(outcome.status == Status::converged);
  CHECK(0.1 * outcome.observed_time() * 0.0002 >= 99);
  check_agreement(outcome, {delay}, {1.0198 + 0.1 * 2.9998 / (2 * (1 - 0.10198))});
}

TEST_CASE("A rare outcome too light to wait for widens the interval") {
  // One service in 10^9 adds 5e-7 to a mean of 1, and no run will meet it.
  const Outcome outcome =
      simulate(scenario_of("topology=crossbar switching=circuit count=1 load=1 outstanding=1 "
                           "service={values=[1,501],probabilities=[0.999999999,0.000000001]}"));
  CHECK(outcome.warnings.empty());
  CHECK(outcome.estimates.at({delay})->half_width >= 5e-7);
}

TEST_CASE("A rare branch of a program is waited for") {
  const Outcome outcome = simulate(scenario_of(
      lone_queue +
      "precision=0.2 program=[{name='p',states=[{name='load',reference=1,next={load=0.9998,"
      "pause=0.0002}},{name='pause',compute=500,next='load'}]}]"));
  CHECK(outcome.status == Status::converged);
  check_agreement(outcome, {throughput}, {1 / (1 + 0.0002 * 500)});
}

TEST_CASE("One overloaded slow module saturates the system") {
  // Module 1 gets one request in 1,000 and serves one in 3,000 cycles, so it is offered 1.5.
  const std::string system = GENERATE("timing=asynchronous", "processors.queue=unbounded", "");
  INFO(system);
  const Outcome outcome =
      simulate(scenario_of("topology=crossbar count=1 memories.count=2 load=0.5 service=[1,3000] "
                           "pattern=hot-spot fraction=0.998 replications=8 " +
                           system));
  CHECK(outcome.status == Status::saturated);
  check_agreement(outcome, {throughput}, {0.5 * 0.999 + 1.0 / 3000});
}

const std::string long_bursts =
    "topology=crossbar pattern=shuffle load=0.25 service=2 burst=2000 idle=6000 ";

TEST_CASE("Long bursts do not make a stable system saturated", "[long]") {
  // Together its queues hold more than an overloaded system is allowed to store.
  const Outcome outcome = simulate(scenario_of(long_bursts + "count=64 precision=0.1"));
  CHECK(outcome.status == Status::converged);
  check_agreement(outcome, {throughput}, {0.25});
  // A module's work is a walk that rises by 1 while its source is on and else falls by 1. Seen from
  // an arrival it is geometric, with the ratio of the chances to stay on and to stay off.
  const double ratio = (1 - 1.0 / 2000) / (1 - 1.0 / 6000);
  check_agreement(outcome, {delay}, {2 + ratio / (1 - ratio)});
}

TEST_CASE("A budget shorter than the bursts gives neither saturation nor a delay") {
  const Outcome outcome = simulate(scenario_of(long_bursts + "count=8 budget=2048"));
  CHECK(outcome.status == Status::imprecise);
  CHECK_FALSE(outcome.estimates.at({delay}));
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("a burst with its pause takes 8000 cycles"));
}

TEST_CASE("Bursts that overload a system on average do saturate it") {
  const Outcome outcome = simulate(scenario_of(
      "topology=crossbar count=2 pattern=shuffle load=0.4 service=4 burst=200 idle=200"));
  CHECK(outcome.status == Status::saturated);
  check_agreement(outcome, {throughput}, {0.25});
}

TEST_CASE("Queues that fill the memory before a burst is over prove nothing", "[long]") {
  const Outcome outcome =
      simulate(scenario_of("topology=crossbar count=64 pattern=shuffle load=0.25 service=2 "
                           "burst=300000 idle=900000 replications=2"));
  CHECK(outcome.status == Status::imprecise);
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("memory limit"));
}

TEST_CASE("The interval of a percentile keeps its coverage", "[long]") {
  // The delay of an M/M/1 queue is exponential. Short replications bias their own percentiles.
  CHECK(covering_seeds(lone_queue + "load=0.5 service={exponential=1} precision=0.05", {delay_p99},
                       2 * std::log(100)) >= 87);
}

TEST_CASE("A rare loss has an interval that reaches it", "[long]") {
  const int places = GENERATE(10, 13, 28);
  const double truth = std::pow(0.5, places + 2) / (1 - std::pow(0.5, places + 2));
  CHECK(covering_seeds(lone_queue + "load=0.5 service={exponential=1} precision=0.05 " +
                           "memories.queue=" + std::to_string(places),
                       {loss_probability}, truth) >= 87);
}

TEST_CASE("An unseen refusal widens the delay by the retry that it would cost") {
  // One request in a million finds both places taken, and comes back after 300,000.
  const Outcome outcome = simulate(scenario_of(
      lone_queue + "load=0.01 service={exponential=1} memories.queue=2 retry=300000 length=1e6"));
  const Estimate found = outcome.estimates.at({delay}).value();
  CHECK(found.value + *found.half_width >= 1.01 + 0.99e-6 * 300'000);
}

TEST_CASE("A rare wait for a link has a bound that allows for how long the link is held") {
  // The one link is an M/G/1 queue, whose wait is load x E[S²] / 2 at so light a load. With a clock
  // the cycle of the arrival is not waited for, which leaves load x S (S - 1) / 2.
  const auto [link, truth] = GENERATE(table<std::string, double>({
      {"timing=asynchronous transfer=2000 load=1e-7 length=2e8", 1e-7 * 2000 * 2000 / 2},
      {"timing=asynchronous transfer={exponential=2000} load=1e-7 length=2e8", 1e-7 * 2000 * 2000},
      {"queue=unbounded transfer=200 load=1e-5 length=2e6", 1e-5 * 200 * 199 / 2},
      {"queue=unbounded buffer=1 link_delay=150 credit_delay=50 load=1e-5 length=2e6",
       1e-5 * 200 * 199 / 2},
  }));
  INFO(link);
  const Outcome outcome = simulate(scenario_of("topology=crossbar count=1 warmup=1000 " + link));
  const Estimate found = outcome.estimates.at({waiting}).value();
  CHECK(found.value + *found.half_width >= truth);
}

TEST_CASE("Bursts that seldom meet have a bound that allows for it", "[long]") {
  // Each source is on for a share of time equal to its load, and loses half of what meets the
  // other.
  CHECK(covering_seeds("topology=crossbar switching=circuit count=2 memories.count=1 burst=50 "
                       "idle=4950 load=0.01 warmup=10000 length=40000 replications=8",
                       {loss_probability}, 0.01 / 2) >= 87);
}

TEST_CASE("An overload too slight to see in the run is saturated all the same") {
  const std::string system =
      GENERATE("topology=crossbar count=2 memories.count=1 load=0.501 queue=unbounded",
               "topology=bus buses=1 count=4 load=0.2503 queue=unbounded",
               "topology=bus buses=1 count=4 load=0.2503 timing=asynchronous",
               "topology=bus buses=2 count=4 load=0.501 timing=asynchronous switching=circuit");
  INFO(system);
  const Outcome outcome = simulate(scenario_of(system + " warmup=2000 length=2000"));
  CHECK(outcome.status == Status::saturated);
  CHECK_FALSE(outcome.estimates.at({delay}));
}

TEST_CASE("Losses are counted, and none at all gives an upper bound") {
  // Patel (1981): a 2x2 switch loses a quarter of the load of each input.
  check_agreement(simulate(scenario_of("count=2 load=0.2 switch=unbuffered")), {loss_probability},
                  {0.05});
  const Outcome outcome = simulate(scenario_of("count=2 load=0.1 buffer=16"));
  const Estimate loss = outcome.estimates.at({loss_probability}).value();
  CHECK(loss.value == 0);
  // No event in n trials leaves a probability of up to -ln(0.025) / n.
  const double requests = 2 * 0.1 * outcome.observed_time();
  CHECK(loss.half_width >= 3.6 / requests);
  CHECK(loss.half_width <= 10 / requests);
  CHECK_FALSE(simulate(scenario_of("count=2 load=0.1 queue=unbounded"))
                  .estimates.contains({loss_probability}));
}

TEST_CASE("Buses that were never seen idle are not said to be exactly full") {
  // Sixteen requests go to three modules or fewer in about one cycle in 800 million.
  const Outcome outcome =
      simulate(scenario_of("topology=bus switching=circuit buses=4 count=16 load=1"));
  CHECK(outcome.estimates.at({throughput})->value == 0.25);
  CHECK(outcome.estimates.at({throughput})->half_width > 0);
  CHECK(outcome.warnings.empty());
}

TEST_CASE("A result says what its interval does not cover") {
  CHECK_THAT(simulate(scenario_of("count=8 load=1 pattern=bit-complement")).warnings.at(0),
             Catch::Contains("cannot differ"));
  CHECK_THAT(simulate(scenario_of("count=8 load=0.2 pattern=random-permutation")).warnings.at(0),
             Catch::Contains("one permutation"));
}

}  // namespace
}  // namespace crosspoint
