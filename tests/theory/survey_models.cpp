// The models of Bhuyan, Yang and Agrawal (1989) against recorded values, and those that claim to be
// exact against the simulator. The values came from another implementation of the equations, which
// is not available; oracles/enumerations.cpp works out small cases of the exact models afresh.
#include <cmath>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "scenario/keys/keys.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

const std::string circuit_crossbar = "topology=crossbar switching=circuit ";
const std::string buses = "topology=bus switching=circuit ";

TEST_CASE("The bandwidths of circuits keep their recorded values") {
  const std::string repeats = circuit_crossbar + "outstanding=1 ";
  const auto [model, settings,
              digits] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"bhandarkar", repeats + "count=2 load=1", "1.500000000"},
      {"bhandarkar", repeats + "count=4 load=1", "2.620967742"},
      {"bhandarkar", repeats + "count=8 load=1", "4.94711914"},
      {"bhandarkar", repeats + "count=16 load=1", "9.6258495"},
      {"bhandarkar", repeats + "count=6 memories.count=10 load=0.7", "3.6408968"},
      {"bhandarkar", repeats + "count=2 think={geometric=2}", "0.6500000"},
      {"bhandarkar", repeats + "count=8 memories.count=4 think=1", "2.8793401"},
      {"bhandarkar", repeats + "count=16 think=1", "6.8889586"},
      {"bhandarkar", repeats + "count=12 memories.count=5 think={geometric=3.3333333333}",
       "2.5296802"},
      {"strecker", circuit_crossbar + "count=16 memories.count=4 load=1", "3.9599"},
      {"strecker", circuit_crossbar + "count=16 load=1 pattern=favourite fraction=0.8",
       "13.38358384"},
      {"rate-adjusted", repeats + "count=16 load=0.5", "6.984422605"},
      {"favourite-memory", circuit_crossbar + "count=16 load=1 pattern=favourite fraction=0.8",
       "13.38358384"},
      {"favourite-delta", "switching=circuit count=8 load=1 pattern=favourite fraction=0.8",
       "6.227233067"},
      {"favourite-delta",
       "switching=circuit count=27 radix=3 load=0.7 pattern=favourite fraction=0.5", "11.99067552"},
      {"unbuffered", "switching=circuit count=8 load=1 pattern=favourite fraction=0.8",
       "6.227233067"},
      {"patel", "switching=circuit count=1024 load=1", "264.7141058"},
      {"multiple-bus", buses + "count=1024 buses=640 load=1", "638.6903125"},
      {"multiple-bus", buses + "count=16 buses=8 load=1", "7.987937318"},
      {"multiple-bus-adjusted", buses + "count=16 buses=4 load=0.25 outstanding=1", "3.6100"},
  }));
  check_digits(model, settings, bandwidth, digits);
}

TEST_CASE("The models of packet networks keep their recorded values") {
  check_digits("kruskal-snir", "count=64 buffer=unbounded load=0.5", delay, "7.500000");
  check_digits("kruskal-snir", "count=64 radix=4 buffer=unbounded load=0.8", delay, "7.500000");
  check_digits("kruskal-snir-asymptote", "count=1024 switch=unbuffered load=1", throughput,
               "0.2857");
  const std::string single = "buffering=input buffer=1 admission=same-cycle ";
  check_digits("single-buffer", single + "count=8 load=1", throughput, "0.570");
  check_digits("single-buffer", single + "count=64 load=1", throughput, "0.488");
  check_digits("single-buffer", single + "count=64 load=0.3", throughput, "0.289");
  const std::string figure_11 = "count=16 replies=true service=4 ";
  const auto utilization = [&](const std::string& settings, const std::string& digits) {
    check_digits("packet-decomposition", figure_11 + settings, processor_utilization, digits);
  };
  utilization("topology=crossbar think={geometric=10}", "0.6030");
  utilization("topology=bus buses=1 think={geometric=20}", "0.5664");
  utilization("topology=bus buses=3 think={geometric=2}", "0.1716");
  utilization("topology=bus buses=4 think=1", "0.1075");
  utilization("topology=bus buses=8 think=1", "0.1168");
}

// Unbounded queues refuse nothing, so the links' time only shifts each stage against the last.
TEST_CASE("Links without a delay save a cycle for each stage but one, and no waiting") {
  const std::string system = "count=64 buffer=unbounded load=0.5 seed=3 link_delay=0";
  check_digits("kruskal-snir", system, delay, "2.500000");
  // Another simulator gives 7.718 +- 0.006 with a cycle for each stage.
  check_agreement(simulate(scenario_of(system + " precision=0.003")), {delay}, {7.718 - 5, 0.006});
}

TEST_CASE("The model of figure 11 adds the waits between the stages") {
  // With X = 0.2, each of the two waits is (1/2) 0.2 / 1.6 and that at the module 0.15 / 1.7.
  Scenario scenario = scenario_of("count=4 replies=true think={geometric=2} link_delay=0");
  scenario.processors.think->values = {5 - 3 - 2 * 0.0625 - 0.15 / 1.7};
  CHECK(solve("packet-decomposition", scenario).values.at({throughput}) == Approx(0.2));

  const std::string links = GENERATE("link_delay=0", "link_delay=0 radix=4", "link_delay=1",
                                     "link_delay=2 topology=shuffle stages=[[4,2],[4,8]]");
  const std::string think = GENERATE("1", "{geometric=5}");
  scenario = scenario_of("count=16 replies=true service=4 think=" + think + " " + links);
  INFO(describe(scenario));
  CHECK(solve("packet-decomposition", scenario).values.at({processor_utilization}) ==
        Approx(simulate(scenario).estimates.at({processor_utilization})->value)
            .epsilon(scenario.run.tolerance));
}

TEST_CASE("Lin's hot-spot form tends to (2r - 1) / r^2") {
  const Scenario scenario =
      scenario_of("count=65536 switch=unbuffered load=1 pattern=biased bias=0.9");
  CHECK(solve("kruskal-snir-asymptote", scenario).values.at({module_utilization, 0}) ==
        Approx(0.8 / 0.81).epsilon(1e-5));
}

TEST_CASE("The joint chain of single buffers is exact for one switch") {
  const std::string system = std::string("count=2 buffering=input buffer=1 ") +
                             GENERATE("admission=same-cycle ", "admission=start-of-cycle ") +
                             GENERATE("load=1e-9", "load=0.4", "load=1");
  INFO(system);
  const Prediction joint = solve("joint-single-buffer", scenario_of(system));
  const Prediction exact = solve("input-queues", scenario_of(system + " topology=crossbar"));
  for (const Quantity quantity : {throughput, delay}) {
    CHECK(joint.values.at({quantity}) == Approx(exact.values.at({quantity})).epsilon(1e-5));
  }
}

TEST_CASE("The joint chain of single buffers is within 5% of the simulation up to 64 ports") {
  const Scenario scenario =
      scenario_of(std::string("buffering=input buffer=1 precision=0.003 ") +
                  GENERATE("admission=same-cycle ", "admission=start-of-cycle ") +
                  GENERATE("count=8 ", "count=64 ") + GENERATE("load=0.3", "load=1"));
  INFO(describe(scenario));
  const Measurements predicted = solve("joint-single-buffer", scenario).values;
  const Outcome outcome = simulate(scenario);
  for (const Quantity quantity : {throughput, delay}) {
    CHECK(predicted.at({quantity}) ==
          Approx(outcome.estimates.at({quantity})->value).epsilon(0.05));
  }
}

TEST_CASE("The busiest resource bounds the throughput") {
  const auto bound = [](const std::string& settings, const std::string& digits) {
    check_digits("busiest-link", "count=64 load=0.1 " + settings, throughput_bound, digits);
  };
  bound("", "1.000000");
  bound("pattern=efos", "0.500000");
  bound("pattern=bit-reversal", "0.125000");
  bound("pattern=hot-spot fraction=0.030303030303", "0.343750");
  bound("pattern=biased bias=0.7", "0.1328");
  bound("topology=crossbar pattern=bit-reversal service=4", "0.250000");
  bound("topology=bus buses=16 replies=true", "0.125000");
  bound("topology=shuffle stages=[[8,2],[8,32]]", "0.250000");
}

TEST_CASE("Buses under favourite traffic reduce to the crossbar and to uniform traffic") {
  const auto bandwidth_of = [](const std::string& model, const std::string& settings) {
    return solve(model, scenario_of("count=512 load=0.9 " + settings)).values.at({bandwidth});
  };
  const std::string favourite = " pattern=favourite fraction=";
  CHECK(bandwidth_of("multiple-bus", buses + "buses=512" + favourite + "0.6") ==
        Approx(bandwidth_of("favourite-memory", circuit_crossbar + favourite + "0.6"))
            .epsilon(1e-11));
  CHECK(bandwidth_of("multiple-bus", buses + "buses=300" + favourite + "0.001953125") ==
        Approx(bandwidth_of("multiple-bus", buses + "buses=300")).epsilon(1e-11));
  CHECK_FALSE(model_named("multiple-bus")
                  .fit(scenario_of(buses + "count=4 buses=2 load=1" + favourite + "0.2"))
                  .usable());
}

TEST_CASE("A need names the topology or the pattern that is needed") {
  const Scenario scenario = scenario_of("count=4 load=1");
  CHECK(needs_topology("butterfly").refusal(scenario, "") == "needs the butterfly topology");
  CHECK(needs_pattern("hot-spot").refusal(scenario, "") == "needs hot-spot traffic");
}

TEST_CASE("Formulas stay accurate at 4,096 processors") {
  const auto bandwidth_of = [](const std::string& model, const std::string& settings) {
    return solve(model, scenario_of("count=4096 " + settings)).values.at({bandwidth});
  };
  // 4096 (1 - (1 - 1/4096)^4096), in 50-digit arithmetic.
  constexpr double all_busy = 2589.34976739595835;
  CHECK(bandwidth_of("strecker", circuit_crossbar + "load=1") == Approx(all_busy).epsilon(1e-12));
  CHECK(bandwidth_of("multiple-bus", buses + "buses=4096 load=1") ==
        Approx(all_busy).epsilon(1e-12));
  CHECK(bandwidth_of("multiple-bus", buses + "buses=2048 load=1") == Approx(2048).epsilon(1e-12));
  CHECK(bandwidth_of("favourite-memory",
                     circuit_crossbar + "load=1 pattern=favourite fraction=0.000244140625") ==
        Approx(all_busy).epsilon(1e-12));
  CHECK(bandwidth_of("patel", "switching=circuit radix=4096 load=1") ==
        Approx(all_busy).epsilon(1e-12));
  CHECK(bandwidth_of("patel", "switching=circuit load=1e-13") == Approx(4096e-13).epsilon(1e-9));
  const std::string replies = "replies=true service=4 think=10 ";
  CHECK(bandwidth_of("packet-decomposition", replies + "topology=bus buses=2000") ==
        Approx(bandwidth_of("packet-decomposition", replies + "topology=crossbar")).epsilon(1e-8));
}

/// A random system, cut down to the keys that some exact model knows.
Scenario simple_system(std::uint64_t seed) {
  const Scenario drawn = random_system(seed);
  Scenario scenario{
      drawn.network, {drawn.processors.count, drawn.processors.load}, {drawn.memories.count}};
  Network& network = scenario.network;
  network = {network.topology, network.timing, Switching::circuit,
             network.radix,    network.stages, network.buses};
  network.arbiter = seed % 2 == 0 ? drawn.network.arbiter : "random";
  if (const Traffic& traffic = drawn.traffic; seed % 5 == 0 && !traffic.streamed()) {
    scenario.traffic = {traffic.pattern, traffic.fraction, traffic.module, traffic.bias};
    scenario.traffic.matrix = traffic.matrix;
  } else if (seed % 5 == 1 && scenario.module_count() > 1) {
    scenario.traffic = {"favourite", drawn.traffic.fraction};
  } else if (seed % 5 == 2) {
    scenario.processors.outstanding = 1;
    scenario.processors.think = drawn.processors.think;
  } else if (seed % 5 == 3) {
    network.switching = Switching::packet;
    network.switch_kind = seed % 3 == 0 ? "blocking" : "unbuffered";
    network.buffer = unbounded;
    scenario.processors.load = {0.6 * drawn.traffic.fraction *
                                std::min(1.0, static_cast<double>(scenario.module_count()) /
                                                  static_cast<double>(scenario.processors.count))};
    scenario.processors.queue = drawn.processors.queue;
  }
  return scenario;
}

TEST_CASE("Each model that claims to be exact agrees with the simulator", "[long]") {
  std::map<std::string, int> trials;
  for (std::uint64_t seed = 1; seed <= 560; ++seed) {
    Scenario scenario = seed <= 500 ? simple_system(seed) : random_scenario(seed);
    scenario.network.switch_kind = seed <= 500 ? scenario.network.switch_kind : "unbuffered";
    // Of a thousand comparisons at this level, one in a thousand test runs would see a miss.
    scenario.run = {.seed = seed, .confidence = 0.999999, .warmup = 200, .length = 4000};
    std::optional<Outcome> outcome;
    for (const Model& model : all_models()) {
      if (model.role != Model::Role::predicts || model.fit(scenario).degree != Fit::Degree::exact) {
        continue;
      }
      ++trials[model.name];
      outcome = outcome ? outcome : simulate(scenario);
      for (const auto& [measure, predicted] : model.solve(scenario).values) {
        INFO(model.name << ", " << measure.name() << "\n" << describe(scenario));
        const Estimate found = outcome->estimates.at(measure).value();
        // An event that was never seen leaves no interval; at this level up to 14 may be expected.
        const double requests = outcome->estimates.at({bandwidth})->value * 4000 * 16;
        CHECK(predicted == Approx(found.value)
                               .epsilon(1e-9)
                               .margin(found.half_width == 0 ? 14 / requests : *found.half_width));
      }
    }
  }
  for (const char* name : {"unbuffered", "strecker", "favourite-memory", "bhandarkar", "patel",
                           "favourite-delta", "multiple-bus", "kruskal-snir"}) {
    INFO(name);
    CHECK(trials[name] > 0);
  }
}

}  // namespace
}  // namespace crosspoint
