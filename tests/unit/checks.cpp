// Each check is given a right result, and then one that has been spoilt.
#include <cmath>

#include "campaign/point.hpp"
#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/checks/laws.hpp"
#include "validation/experiment.hpp"
#include "validation/intervals/percentiles.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

struct SteadyRun {
  explicit SteadyRun(const std::string& settings) : scenario(scenario_of(settings)) {
    Simulation simulation(scenario, EngineKind::automatic);
    simulation.advance(500);
    start = simulation.tallies();
    simulation.advance(4000);
    end = simulation.tallies();
    for (std::size_t index = 0; index < end.size(); ++index) {
      outcome.replications.push_back(measure(scenario, start[index], end[index]));
    }
  }

  /// The warnings, with `quantity` multiplied by `factor`.
  std::string broken(Quantity quantity, double factor) const {
    Outcome spoilt = outcome;
    for (Measurements& replication : spoilt.replications) {
      replication.at({quantity}) *= factor;
    }
    spoilt.estimates = estimate_all(spoilt.replications, 0.95);
    std::string all;
    for (const std::string& warning : broken_laws(scenario, spoilt, {start, end})) {
      all += warning + "\n";
    }
    return all;
  }

  Scenario scenario;
  std::vector<Tally> start;
  std::vector<Tally> end;
  Outcome outcome;
};

TEST_CASE("A result that breaks a law is told which") {
  const auto [settings, quantity, law] = GENERATE(table<std::string, Quantity, std::string>({
      {"count=4 load=0.4 queue=unbounded", delay, "Little's law"},
      {"count=4 load=0.9", throughput, "conservation of requests"},
      {"count=4 load=0.3 service=2", bandwidth, "utilization law"},
      {"count=2 load=1 outstanding=1 pattern=bit-complement", throughput, "waits for its answers"},
      {"topology=bus buses=1 count=4 load=1 outstanding=4", throughput, "buses that are always"},
  }));
  const SteadyRun run(settings);
  CHECK(run.broken(quantity, 1).empty());
  CHECK_THAT(run.broken(quantity, 1.05), Catch::Contains(law));
}

TEST_CASE("A packet that goes missing is noticed") {
  SteadyRun run("count=4 load=0.4 queue=unbounded");
  CHECK_FALSE(broken_conservation(run.scenario, run.end));
  --run.end[3].counts.delivered;
  CHECK(broken_conservation(run.scenario, run.end));
  // A system that cannot lose a packet cannot account for it as lost either.
  ++run.end[3].counts.lost;
  CHECK(broken_conservation(run.scenario, run.end));
}

TEST_CASE("A machine has no network, and keeps its customers and Little's law") {
  SteadyRun run(
      R"(machine.population=5 machine.bank=[{name="a",count=2,service={exponential=1}},{name="b",count=1,service=1}])");
  CHECK_THROWS_AS(run.scenario.shape(), std::logic_error);
  CHECK_THROWS_AS(Workload(run.scenario), std::logic_error);
  CHECK(run.end[3].counts.in_network == 5);
  CHECK_FALSE(broken_conservation(run.scenario, run.end));
  --run.end[3].counts.in_network;
  CHECK(broken_conservation(run.scenario, run.end));
  CHECK(run.broken(delay, 1).empty());
  CHECK_THAT(run.broken(delay, 1.05), Catch::Contains("Little's law"));
  for (const Model& model : all_models()) {
    CHECK_NOTHROW(model.fit(run.scenario));
  }
}

TEST_CASE("A warm-up that ends while the queues still fill breaks Little's law") {
  // Two queues of 2,000 gain 0.1 each per cycle, and are full only after 20,000 cycles.
  const Outcome outcome = simulate(scenario_of(
      "count=2 load=0.6 queue=2000 pattern=hot-spot fraction=1 warmup=5000 length=5000"));
  CHECK(cast_doubt(outcome.warnings));
  CHECK(std::ranges::any_of(outcome.warnings, [](const std::string& warning) {
    return warning.find("Little's law") != std::string::npos;
  }));
}

PointResult beside(const Fit& fit, const Measure& measure, double value, PointResult stored = {}) {
  const Model model{"claim",
                    "",
                    "",
                    takes_everything(),
                    [=](const Scenario&) { return fit; },
                    [=](const Scenario&) {
                      return prediction_of({{measure, value}});
                    }};
  return run_point(scenario_of("count=2 load=1 switch=unbuffered"), {true, {model}}, {},
                   std::move(stored));
}

TEST_CASE("An exact model that the simulation contradicts is named") {
  // Two inputs that always bid keep an output busy 3/4 of the time.
  CHECK(beside(Fit::exact(), {throughput}, 0.75).warnings.empty());
  CHECK(beside(Fit::approximate("guesses"), {throughput}, 0.77).warnings.empty());
  const PointResult point = beside(Fit::exact(), {throughput}, 0.77);
  REQUIRE(point.warnings.size() == 1);
  CHECK_THAT(point.warnings[0], Catch::Contains("contradicts claim") && Catch::Contains("0.77"));
  CHECK(beside(Fit::exact(), {throughput}, 0.77, point).warnings == point.warnings);
}

TEST_CASE("A bound that the simulation breaks gets a verdict") {
  const auto verdict = [](double bound) {
    return beside(Fit::exact(), {throughput_bound}, bound)
        .find("throughput_bound", "claim")
        ->verdict;
  };
  CHECK(verdict(1).empty());
  CHECK(verdict(0.7) == "outside");
}

TEST_CASE("The upper limit of a Poisson count is that of the tables") {
  CHECK(poisson_limit(0, 0.95) == Approx(-std::log(0.025)));
  CHECK(poisson_limit(1, 0.95) == Approx(5.572).margin(5e-4));
  CHECK(poisson_limit(10, 0.95) == Approx(18.39).margin(5e-3));
}

TEST_CASE("A percentile that could lie on either of two delays spans both") {
  const auto percentile = [](std::initializer_list<std::uint64_t> slow_in_1000) {
    std::vector<DelayHistogram> replications;
    for (const std::uint64_t slow : slow_in_1000) {
      replications.emplace_back().add(5, 1000 - slow);
      replications.back().add(8, slow);
    }
    const Estimate found = pooled_percentile(replications, 99, 0.95, false);
    return std::pair(found.value, *found.half_width);
  };
  CHECK(percentile({1, 2, 1, 2}) == std::pair(5.0, 0.0));
  CHECK(percentile({6, 12, 7, 11}) == std::pair(5.0, 3.0));
  CHECK(percentile({9, 14, 8, 13}) == std::pair(8.0, 3.0));
  CHECK(percentile({50, 52, 49, 51}) == std::pair(8.0, 0.0));
}

}  // namespace
}  // namespace crosspoint
