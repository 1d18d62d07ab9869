// Warm-up, stopping and saturation, on systems whose answers are known in closed form.
#include "validation/experiment.hpp"

#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using enum Quantity;
using Status = Outcome::Status;

Estimate of(const Outcome& outcome, Quantity quantity) {
  return outcome.estimates.at({quantity}).value();
}

/// Two processors that address one module, which never idles while a request waits. It saturates at
/// a load of 0.5, and below that the wait is p / (2 (1 - 2p)) (Kruskal and Snir 1983).
const std::string shared_module =
    "count=2 queue=unbounded admission=same-cycle pattern=hot-spot fraction=1 ";

TEST_CASE("A run stops at the precision asked for, on the right answer") {
  const double precision = GENERATE(0.02, 0.004);
  const Outcome outcome =
      simulate(scenario_of(shared_module + "load=0.4 precision=" + std::to_string(precision)));
  CHECK(outcome.status == Status::converged);
  CHECK(*of(outcome, delay).half_width <= precision * of(outcome, delay).value);
  CHECK(*of(outcome, delay).half_width >= precision * of(outcome, delay).value / 4);
  CHECK(std::abs(of(outcome, waiting).value - 1) <= 2 * *of(outcome, waiting).half_width);
}

TEST_CASE("Intervals keep their coverage at 90% of saturation", "[long]") {
  Scenario scenario = scenario_of(shared_module + "load=0.45 precision=0.03");
  int covered = 0;
  for (scenario.run.seed = 1; scenario.run.seed <= 400; ++scenario.run.seed) {
    const Estimate found = of(simulate(scenario), delay);
    covered += std::abs(found.value - 4.25) <= found.half_width ? 1 : 0;
  }
  // 380 is expected, with a standard deviation of 4.4.
  CHECK(covered >= 367);
  CHECK(covered <= 393);
}

TEST_CASE("Percentiles follow the known distribution of one queue") {
  // The backlog is geometric with ratio 0.4^2 / 0.6^2, and one packet in five arrives second, so
  // P(wait > k) = (5/9) (4/9)^k. The buffer is deep enough to keep all packets in order.
  const Outcome outcome = simulate(scenario_of(shared_module + "load=0.4 buffer=32 length=200000"));
  CHECK(of(outcome, delay_p50).value == 2 + 1);
  CHECK(of(outcome, delay_p95).value == Approx(2 + 3).margin(0.5));
  CHECK(of(outcome, delay_p99).value == Approx(2 + 5).margin(0.5));
}

TEST_CASE("The warm-up outlasts a slow transient") {
  // The queues hold 2 x 2000 packets and gain 0.2 per cycle, so they fill in 20,000 cycles.
  const Outcome outcome = simulate(scenario_of(shared_module + "load=0.6 queue=2000"));
  CHECK(outcome.status == Status::converged);
  CHECK(outcome.warmup >= 20'000);
  CHECK(of(outcome, delay).value == Approx(4000).epsilon(0.005));
}

TEST_CASE("Overload is a result with a throughput and no delay") {
  const std::string kind = GENERATE("blocking", "turn-back", "rotating");
  const std::string run = GENERATE("", "length=20000", "warmup=1000", "warmup=1000 length=20000");
  const Outcome outcome =
      simulate(scenario_of(shared_module + "load=0.55 switch=" + kind + " " + run));
  INFO(kind << " " << run);
  CHECK(outcome.status == Status::saturated);
  CHECK(of(outcome, throughput).value == Approx(0.5).epsilon(1e-3));
  for (const Quantity quantity : {delay, delay_p50, delay_p99, waiting, processor_queue}) {
    CHECK_FALSE(outcome.estimates.at({quantity}));
  }
}

TEST_CASE("A point just below capacity is not called saturated, and one just above is", "[long]") {
  const std::string seed = " precision=0.2 seed=" + std::to_string(GENERATE(range(1, 11)));
  CHECK(simulate(scenario_of(shared_module + "load=0.495" + seed)).status == Status::converged);
  CHECK(simulate(scenario_of(shared_module + "load=0.505" + seed)).status == Status::saturated);
}

TEST_CASE("One overloaded processor among many is noticed", "[long]") {
  // Processors 0 and 32 overload module 0 by 1%; every other one has a module of its own.
  Scenario scenario = scenario_of("count=64 load=0.1 queue=unbounded");
  scenario.processors.load.assign(64, 0.1);
  scenario.processors.load[0] = scenario.processors.load[32] = 0.505;
  std::vector<TrafficMatrix::Row> weights(64, TrafficMatrix::Row(64));
  for (std::size_t processor = 0; processor < 64; ++processor) {
    weights[processor][processor == 32 ? 0 : processor] = 1;
  }
  set_matrix(scenario, weights);
  CHECK(simulate(scenario).status == Status::saturated);
}

TEST_CASE("A given warm-up and length are kept to") {
  const Outcome outcome =
      simulate(scenario_of("count=4 load=0.5 warmup=70 length=333 replications=5"));
  CHECK(outcome.status == Status::fixed);
  CHECK(outcome.warmup == 70);
  CHECK(outcome.length == 333);
  CHECK(outcome.replications.size() == 5);
}

TEST_CASE("A run whose budget ends says so") {
  const Outcome outcome = simulate(scenario_of("count=4 load=0.5 precision=0.0001 budget=5000"));
  CHECK(outcome.status == Status::imprecise);
  CHECK(outcome.warmup + outcome.length == 5000);
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("run.budget"));
}

TEST_CASE("An overload that would exhaust memory ends early and says so") {
  const Outcome outcome =
      simulate(scenario_of("count=64 load=1 queue=unbounded switch=turn-back "
                           "pattern=hot-spot fraction=1 replications=2 length=100000000"));
  CHECK(outcome.status == Status::saturated);
  CHECK(of(outcome, bandwidth).value == 1);
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("memory limit"));
}

TEST_CASE("A queue at load 1 that grows too slowly to see is not called converged") {
  const Outcome outcome =
      simulate(scenario_of("count=8 queue=unbounded load=[1,0,0,0,0.02,0,0,0]"));
  CHECK(outcome.status != Status::converged);
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("load 1"));
}

TEST_CASE("A run too short for a delay says so") {
  const Outcome outcome = simulate(scenario_of("count=2 load=0.001 warmup=0 length=100"));
  CHECK_FALSE(outcome.estimates.at({delay}));
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("raise run.length"));
}

TEST_CASE("Queues past the processors saturate too") {
  const std::string settings =
      GENERATE("service=4", "buffer=unbounded pattern=hot-spot fraction=1",
               "topology=bus buses=4 service=4", "topology=bus buses=1 queue=unbounded",
               "topology=bus buses=1 switching=circuit queue=unbounded");
  INFO(settings);
  const Outcome outcome = simulate(scenario_of("count=4 load=0.4 " + settings));
  CHECK(outcome.status == Status::saturated);
  CHECK(of(outcome, throughput).value == Approx(0.25).epsilon(0.002));
  CHECK_FALSE(outcome.estimates.at({delay}));
}

TEST_CASE("A class that overload does not reach keeps its delay") {
  const Outcome outcome =
      simulate(scenario_of("count=2 load=0.8 queue=unbounded buffer=unbounded pattern=hot-spot "
                           "fraction=1 classes=[0.25,0.75]"));
  CHECK(outcome.status == Outcome::Status::saturated);
  // The first class is alone in a queue with two Bernoulli sources of 0.2.
  check_agreement(outcome, {class_delay, 1}, {2 + 0.2 / (2 * (1 - 2 * 0.2))});
  CHECK_FALSE(outcome.estimates.at({class_delay, 2}));
}

TEST_CASE("An attempt that is dropped at a later stage was not granted") {
  // Patel (1981): three stages at full load.
  check_agreement(simulate(scenario_of("count=8 load=1 switch=unbuffered")), {grant_probability},
                  {0.516541});
}

}  // namespace
}  // namespace crosspoint
