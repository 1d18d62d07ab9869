#include <cmath>
#include <set>

#include "scenario/traffic/flow_graph.hpp"
#include "scenario/traffic/patterns.hpp"
#include "sim/workload/workload.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

double probability(const std::string& settings, std::size_t processor, std::size_t module) {
  return traffic_matrix(scenario_of("load=1 " + settings))->probability(processor, module);
}

/// The line that a request is on after each stage, by the rule j -> (2j + bit) mod N.
std::vector<std::size_t> path(std::size_t ports, std::size_t processor, std::size_t module) {
  std::vector<std::size_t> lines{processor};
  for (std::size_t bit = ports / 2; bit > 0; bit /= 2) {
    lines.push_back((2 * lines.back() + ((module & bit) == 0 ? 0 : 1)) % ports);
  }
  return lines;
}

TEST_CASE("Patterns give the probabilities of their definitions") {
  CHECK(probability("count=8", 3, 5) == 0.125);
  // Lin's hot spot: weight 3 against 1 for each of the other 63.
  CHECK(probability("count=64 pattern=hot-spot fraction=0.0303030303 module=9", 1, 9) ==
        Approx(3.0 / 66));
  CHECK(probability("count=64 pattern=hot-spot fraction=0.0303030303 module=9", 1, 0) ==
        Approx(1.0 / 66));
  // Lin 1991, section 2.1.2: 10.7% and 2.7%.
  CHECK(probability("count=1024 pattern=biased bias=0.8", 7, 0) == Approx(0.1074).margin(5e-5));
  CHECK(probability("count=1024 pattern=biased bias=0.8", 7, 64) == Approx(0.0268).margin(5e-5));
  CHECK(probability("count=8 pattern=efos", 2, 3) == 0.25);
  CHECK(probability("count=8 pattern=efos", 2, 4) == 0);
  CHECK(probability("count=8 pattern=efos", 3, 4) == 0.25);
  CHECK(probability("count=128 pattern=bit-reversal", 0b0011010, 0b0101100) == 1);
  CHECK(probability("count=16 pattern=bit-complement", 0b0011, 0b1100) == 1);
  CHECK(probability("count=16 pattern=transpose", 0b0111, 0b1101) == 1);
  CHECK(probability("count=9 radix=3 pattern=transpose", 5, 7) == 1);
  CHECK(probability("count=16 pattern=shuffle", 0b1001, 0b0011) == 1);
  const std::string favourite =
      "topology=crossbar count=7 memories.count=5 pattern=favorite fraction=0.6";
  CHECK(probability(favourite, 6, 1) == Approx(0.6));
  CHECK(probability(favourite, 6, 2) == Approx(0.1));
}

TEST_CASE("A random permutation is one, and changes with the seed") {
  const auto modules = [](const std::string& seed) {
    const auto matrix =
        traffic_matrix(scenario_of("count=64 load=1 pattern=random-permutation seed=" + seed));
    std::vector<std::size_t> all;
    for (std::size_t pair = 0; pair < 4096; ++pair) {
      if (matrix->probability(pair / 64, pair % 64) == 1) {
        all.push_back(pair % 64);
      }
    }
    return all;
  };
  const auto first = modules("1");
  CHECK(std::set(first.begin(), first.end()).size() == 64);
  CHECK(first != modules("2"));
}

TEST_CASE("Times have the means of their distributions") {
  const auto [time, mean] =
      GENERATE(table<std::string, double>({{"3", 3},
                                           {"{geometric=1}", 1},
                                           {"{geometric=2.5}", 2.5},
                                           {"{uniform=[0,5]}", 2.5},
                                           {"{values=[1,10],probabilities=[0.9,0.1]}", 1.9}}));
  const Time think = scenario_of("count=2 think=" + time).processors.think.value();
  double sum = 0;
  for (int step = 0; step < 60'000; ++step) {
    sum += think.draw((step + 0.5) / 60'000);
  }
  CHECK(think.mean() == Approx(mean));
  CHECK(sum / 60'000 == Approx(mean).epsilon(1e-4));
}

TEST_CASE("Superposition weights each processor by the flow that reaches the line") {
  Scenario scenario = scenario_of("count=4 load=1");
  set_matrix(scenario, {{9, 0, 1, 0}, {1, 1, 1, 1}, {0, 1, 0, 9}, {1, 1, 1, 1}});
  const FlowGraph flows(scenario);
  CHECK(flows.share(1, 0, 0) == Approx(0.9));  // A plain mean of the two processors gives 0.5.
  CHECK(flows.flow(2, 0) == Approx(1.4));
  CHECK(flows.flow(2, 1) == Approx(0.6));
}

TEST_CASE("Offered flows equal those found by walking every path") {
  Scenario scenario = random_scenario(GENERATE(range(1, 60)));
  scenario.network.topology = "omega";
  const std::size_t ports = scenario.processors.count;
  const auto matrix = traffic_matrix(scenario);
  const FlowGraph flows(scenario);
  std::vector<std::vector<double>> walked(flows.wiring().stages() + 1, std::vector<double>(ports));
  for (std::size_t pair = 0; pair < ports * ports; ++pair) {
    const auto lines = path(ports, pair / ports, pair % ports);
    for (std::size_t level = 0; level < lines.size(); ++level) {
      walked[level][lines[level]] += scenario.processors.load_of(pair / ports) *
                                     matrix->probability(pair / ports, pair % ports);
    }
  }
  for (std::size_t level = 0; level < walked.size(); ++level) {
    for (std::size_t line = 0; line < ports; ++line) {
      REQUIRE(flows.flow(level, line) == Approx(walked[level][line]).margin(1e-12));
    }
  }
}

TEST_CASE("Generated requests follow the load and the matrix") {
  const Scenario scenario = random_scenario(GENERATE(range(1, 40)));
  const auto matrix = traffic_matrix(scenario);
  const Workload workload(scenario);
  const RandomStream traffic(scenario.run.seed, 0, Purpose::traffic);
  const std::size_t processor = scenario.processors.count - 1;
  constexpr Cycle cycles = 100'000;
  std::vector<double> seen(scenario.processors.count);
  for (Cycle cycle = 0; cycle < cycles; ++cycle) {
    if (const auto request = workload.request(traffic, processor, cycle)) {
      ++seen.at(request->module);
    }
  }
  for (std::size_t module = 0; module < seen.size(); ++module) {
    const double p =
        scenario.processors.load_of(processor) * matrix->probability(processor, module);
    // Five binomial standard deviations, and one whole request where the count is uncertain.
    const double allowed = 5 * std::sqrt(cycles * p * (1 - p)) + (p > 0 && p < 1 ? 1 : 0);
    REQUIRE(std::abs(seen[module] - cycles * p) <= allowed);
  }
}

}  // namespace
}  // namespace crosspoint
