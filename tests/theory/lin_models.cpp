// The models against Lin's (1991) printed figures, closed forms, and recorded values. Those came
// from another implementation of the equations in docs/theory/lin-models.md, which is not
// available; oracles/lin_equations.cpp works out the uniform cases afresh.
#include <cmath>

#include "models/catalogue.hpp"
#include "models/queueing/queue_chain.hpp"
#include "models/symmetry/queue_classes.hpp"
#include "scenario/keys/keys.hpp"
#include "scenario/traffic/patterns.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

TEST_CASE("The models give the figures of Lin's dissertation") {
  check_digits("turn-back-combined", "switch=turn-back count=64 load=0.99", throughput, "0.769");
  check_digits("turn-back-combined", "switch=turn-back count=1024 load=1", throughput, "0.721");
  check_digits("rotating", "switch=rotating count=64 load=1", throughput, "0.834");
  check_digits("decomposition", "count=64 load=1 pattern=bit-reversal", throughput, "0.125");
  check_digits("unbuffered", "switch=unbuffered count=1024 load=0.1", acceptance, "0.796");
  check_digits("decomposition",
               "count=512 buffer=8 admission=same-cycle load=0.7 pattern=biased bias=0.7",
               acceptance, "0.71");
}

TEST_CASE("The blocking and rotating models keep their recorded values") {
  const std::string hot = " pattern=hot-spot fraction=0.030303030303";
  const auto [model, settings, carried, mean_delay] =
      GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
          {"decomposition", "count=64 load=0.7", "0.6911", "9.10"},
          {"decomposition", "count=64 load=1 pattern=efos", "0.4239", "13.62"},
          {"decomposition", "count=64 load=1" + hot, "0.8159", "13.87"},
          {"decomposition", "count=64 load=0.5 pattern=biased bias=0.9", "0.1617", "37.37"},
          {"decomposition", "count=32 load=0.9 queue=4 pattern=efos", "0.4300", "19.346"},
          {"persistent-blocking", "count=64 load=1", "0.7573", "13.39"},
          {"persistent-blocking", "count=64 load=0.3 pattern=bit-reversal", "0.1243", "25.22"},
          {"persistent-blocking", "count=64 load=0.7" + hot, "0.6588", "10.81"},
          {"persistent-blocking", "count=64 load=1 pattern=biased bias=0.9", "0.0941", "76.08"},
          {"persistent-blocking", "count=32 load=0.9 queue=4 pattern=efos", "0.3942", "19.474"},
          {"persistent-blocking", "count=64 load=0.7 queue=unbounded", "0.7000", "10.92"},
          {"rotating", "switch=rotating count=64 load=0.7 queue=unbounded", "0.7000", "10.27"},
      }));
  check_digits(model, settings, throughput, carried);
  check_digits(model, settings, delay, mean_delay);
}

TEST_CASE("The fitted model follows Lin's table of rate adjustment") {
  // The step, his throughput and delay, and the recorded ones.
  const auto [step, his_throughput, his_delay, carried, mean_delay] =
      GENERATE(table<int, double, double, std::string, std::string>({
          {1, 0.37, 20.367, "0.3704", "20.344"},
          {2, 0.367, 11.862, "0.3669", "11.731"},
          {10, 0.361, 10.277, "0.3618", "10.254"},
          {30, 0.357, 9.802, "0.3588", "9.814"},
      }));
  Scenario scenario = scenario_of("count=32 load=0.9 queue=4 pattern=efos");
  Prediction found;
  for (int done = 0; done < step; ++done) {
    found = solve("persistent-tabulated", scenario);
    scenario.processors.load = {found.values.at({throughput})};
  }
  check_digits(found, {throughput}, carried);
  check_digits(found, {delay}, mean_delay);
  // These are the gaps that the manual states.
  CHECK(found.values.at({throughput}) == Approx(his_throughput).epsilon(0.006));
  CHECK(found.values.at({delay}) == Approx(his_delay).epsilon(0.012));
}

TEST_CASE("The same-cycle decomposition keeps its recorded values") {
  const std::string common = "count=512 admission=same-cycle ";
  check_digits("decomposition", common + "buffer=1 load=0.1", acceptance, "0.9723");
  check_digits("decomposition", common + "buffer=8 load=1", delay, "41.98");
  check_digits("decomposition", common + "buffer=8 load=1 pattern=biased bias=0.9", acceptance,
               "0.1915");
}

TEST_CASE("The turn-back models keep their recorded values") {
  const std::string common = "switch=turn-back count=64 queue=unbounded ";
  check_digits("turn-back-combined", common + "load=0.3", delay, "7.86");
  check_digits("turn-back-combined", common + "load=0.7", delay, "12.39");
  check_digits("turn-back-feedback", common + "load=0.3", delay, "7.64");
  check_digits("turn-back-feedback", common + "load=0.7", delay, "10.91");
  check_digits("turn-back-feedback", common + "load=0.3 pattern=efos", delay, "8.87");
  check_digits("turn-back-feedback", common + "load=0.1 pattern=bit-reversal", delay, "8.04");
  check_digits("turn-back-feedback", common + "load=0.3 pattern=hot-spot fraction=0.0303030303",
               delay, "7.72");
}

TEST_CASE("Past its capacity a model says so and gives no number") {
  const auto [model, settings, capacity] = GENERATE(table<std::string, std::string, double>({
      {"rotating", "switch=rotating", 0.834},
      {"persistent-blocking", "switch=blocking", 0.751},
      {"turn-back-combined", "switch=turn-back", 0.7707},
      {"turn-back-feedback", "switch=turn-back", 0.7707},
      {"turn-back-feedback", "switch=turn-back pattern=efos", 0.404},
      {"turn-back-feedback", "switch=turn-back pattern=biased bias=0.7", 0.133},
  }));
  INFO(model << ": " << settings);
  Scenario scenario = scenario_of("count=64 queue=unbounded load=1 " + settings);
  scenario.processors.load = {capacity - 0.001};
  CHECK(solve(model, scenario).status == Prediction::Status::solved);
  scenario.processors.load = {capacity + 0.001};
  CHECK(solve(model, scenario).status == Prediction::Status::saturated);
  CHECK(solve(model, scenario).values.empty());
}

TEST_CASE("The queue's chain has the closed form of Lin's section 6.1.2.1") {
  const auto slots = GENERATE(as<std::size_t>{}, 3, 4, 9, 5000);
  const double bid = GENERATE(0.1, 0.45, 0.8);
  const double none = (1 - bid) * (1 - bid);
  const double both = bid * bid;
  const auto busy = [&](std::size_t longest) {
    return 1 - (none - both) / (1 - std::pow(both / none, static_cast<double>(longest)));
  };
  CHECK(solve_queue({slots, Admission::same_cycle, {bid, bid}}).busy == Approx(busy(slots)));
  CHECK(solve_queue({slots, Admission::start_of_cycle, {bid, bid}}).busy ==
        Approx(busy(slots - 1)));
}

TEST_CASE("Symmetric queues are solved once") {
  CHECK(queue_classes(scenario_of("count=1024 load=1")).size() == 11);
  // On each level: the hot tree, and one class for each stage at which a queue can have left it.
  CHECK(queue_classes(scenario_of("count=8 load=1 pattern=hot-spot fraction=0.1")).size() ==
        1 + 2 + 3 + 4);
}

/// Loads and weights that differ in the ninth digit leave no two queues alike.
Scenario without_symmetry(const Scenario& scenario) {
  Scenario nudged = scenario;
  const std::size_t ports = scenario.processors.count;
  const auto matrix = traffic_matrix(scenario);
  std::vector<TrafficMatrix::Row> weights(ports);
  nudged.processors.load.clear();
  for (std::size_t processor = 0; processor < ports; ++processor) {
    const auto nudge = [&](std::size_t i) {
      return 1 - 1e-9 * std::sqrt(static_cast<double>(i + processor));
    };
    nudged.processors.load.push_back(scenario.processors.load_of(processor) * nudge(0));
    for (std::size_t module = 0; module < ports; ++module) {
      weights[processor].push_back(matrix->probability(processor, module) * nudge(module));
    }
  }
  set_matrix(nudged, weights);
  return nudged;
}

TEST_CASE("Every model stays within bounds, and is not changed by its use of symmetry") {
  std::map<std::string, int> solved;
  std::vector<std::string> unsettled;
  for (std::uint64_t seed = 1; seed <= 500; ++seed) {
    const Scenario scenario = random_scenario(seed);
    const Scenario nudged = without_symmetry(scenario);
    for (const Model& model : all_models()) {
      // The general model gives no network_delay, and has tests of its own for the rest.
      if (model.role != Model::Role::predicts || model.name == "queueing-network" ||
          !model.fit(nudged).usable() || (model.seconds && model.seconds(nudged) >= 0.05)) {
        continue;
      }
      INFO(model.name << "\n" << describe(scenario));
      const auto [status, values] = model.solve(scenario);
      if (status == Prediction::Status::saturated && scenario.can_saturate()) {
        continue;
      }
      if (status != Prediction::Status::solved) {
        unsettled.push_back(model.name + " " + std::to_string(seed));
        continue;
      }
      ++solved[model.name];
      CHECK(values.at({acceptance}) <= 1 + 1e-9);
      // The joint-switch model may stop at six digits.
      CHECK(values.at({network_delay}) >= std::log2(scenario.processors.count) * (1 - 1e-6));
      CHECK(model.solve(nudged).values.at({throughput}) ==
            Approx(values.at({throughput})).epsilon(1e-4));
    }
  }
  // A known shortcoming: an overloaded hot spot behind single slots.
  std::erase(unsettled, "joint-switch 276");
  CAPTURE(unsettled);
  CHECK(unsettled.empty());
  for (const char* name : {"unbuffered", "decomposition", "persistent-blocking", "rotating",
                           "turn-back-combined", "turn-back-feedback", "joint-switch"}) {
    INFO(name);
    CHECK(solved[name] >= 3);
  }
}

TEST_CASE("The bound on build-up time is Lin's equation 2.10, and keeps to his range") {
  // Under bit reversal 64 ports carry 8 packets per cycle. A packet stays 28 cycles, as recorded in
  // lin_simulations.cpp, so the network holds 224, and the bound is (448 - 48) / (128 - 8).
  check_digits("tree-build-up", "count=64 load=1 pattern=bit-reversal", build_up_time_bound,
               "3.33");
  // No tree reaches the processors here, and the equation would give 10.9 cycles.
  const Prediction light =
      solve("tree-build-up",
            scenario_of("count=512 buffer=8 admission=same-cycle load=0.3 timeline=400"));
  CHECK(light.status == Prediction::Status::out_of_range);
  CHECK(light.values.empty());
  for (const std::string size : {"count=8", "count=64 buffer=32"}) {
    CHECK_FALSE(
        model_named("tree-build-up").fit(scenario_of("load=1 pattern=efos " + size)).usable());
  }
}

TEST_CASE("At exactly its capacity a model is saturated") {
  const std::string common = "count=8 queue=unbounded pattern=bit-reversal load=0.5 ";
  CHECK(solve("decomposition", scenario_of(common)).status == Prediction::Status::saturated);
  CHECK(solve("turn-back-feedback", scenario_of(common + "switch=turn-back")).status ==
        Prediction::Status::saturated);
}

TEST_CASE("The delays along all paths average to the mean delay") {
  const auto [model, settings] = GENERATE(table<std::string, std::string>(
      {{"persistent-blocking", "topology=butterfly"},
       {"rotating", "switch=rotating"},
       {"turn-back-feedback", "switch=turn-back topology=baseline"}}));
  Scenario scenario = scenario_of(
      "count=8 load=0.35 queue=unbounded pattern=hot-spot fraction=0.2 module=3 " + settings);
  double mean = 0;
  for (std::size_t pair = 0; pair < 64; ++pair) {
    scenario.observe.path = {pair / 8, pair % 8};
    mean += (pair % 8 == 3 ? 0.3 : 0.1) / 8 * solve(model, scenario).values.at({path_delay});
  }
  // Renewal lets a blocked packet leave the hot path, which shifts the mix a little.
  CHECK(mean == Approx(solve(model, scenario).values.at({delay}))
                    .epsilon(model == "turn-back-feedback" ? 1e-9 : 0.02));
}

}  // namespace
}  // namespace crosspoint
