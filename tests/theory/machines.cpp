// Asynchronous circuits, and machines with delta networks, classes, unlike servers and processor
// sharing, against closed forms and Markov chains.
#include <fmt/format.h>

#include "models/advice/advice.hpp"
#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/chain.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::machines {
namespace {

using enum Quantity;

Outcome run(const std::string& settings, const std::string& length = "20000") {
  return simulate(scenario_of(settings + " warmup=500 run.length=" + length));
}

/// The output that an input of a 4 x 4 omega network wants, and how many of its two links it holds.
using Circuit = std::pair<int, int>;
using Circuits = std::array<Circuit, 4>;

/// Lets one circuit take the links that are free. Inputs 0 and 2 share a switch, as do 1 and 3.
void extend(Circuits& all, int input) {
  const auto link_of = [&](int each, int stage) {
    return stage == 0 ? each % 2 * 2 + all[each].first / 2 : all[each].first;
  };
  for (int& held = all[input].second; held < 2; ++held) {
    for (int other = 0; other < 4; ++other) {
      if (all[other].second > held && link_of(other, held) == link_of(input, held)) {
        return;
      }
    }
  }
}

/// The mean number of whole paths, if each is held for an exponential time and its input then asks
/// again at once. No link can have more than one circuit waiting for it.
double saturated_paths() {
  const auto moves = [](const Circuits& before) {
    std::map<Circuits, double> rates;
    for (int done = 0; done < 4; ++done) {
      for (int output = 0; before[done].second == 2 && output < 4; ++output) {
        Circuits after = before;
        after[done] = {output, 0};
        for (const int held : {1, 0}) {
          for (int input = 0; input < 4; ++input) {
            if (input != done && before[input].second == held) {
              extend(after, input);
            }
          }
        }
        extend(after, done);
        rates[after] += 0.25;
      }
    }
    return rates;
  };
  double paths = 0;
  for (const auto& [circuits, share] :
       oracle::stationary(Circuits{{{0, 2}, {1, 2}, {2, 2}, {3, 2}}}, moves)) {
    paths += share * static_cast<double>(std::ranges::count(circuits, 2, &Circuit::second));
  }
  return paths;
}

TEST_CASE("A saturated delta network holds as many paths as its Markov chain") {
  const double paths = saturated_paths();
  const Outcome network =
      run("timing=asynchronous switching=circuit count=4 think=0 service={exponential=1}");
  check_agreement(network, {bandwidth}, {paths}, 0.003);
  check_agreement(network, {memory_queue}, {1});
  const std::string machine =
      R"(population=4 bank=[{name="a",count=4,queue="agents",service={exponential=1},delta=2},)"
      R"({name="b",count=4,service=1e-9}])";
  check_agreement(run(machine, "80000"), {transactions}, {paths}, 0.003);
  // The models simulate the network too, with an error of about 0.2%.
  CHECK(solve("aggregated", scenario_of(machine)).values.at({transactions}) ==
        Approx(paths).epsilon(0.006));
}

TEST_CASE("Circuits that share no link never wait, and those for one module queue there") {
  const std::string system = "timing=asynchronous switching=circuit count=8 service=1 ";
  CHECK(run(system + "think={exponential=1} pattern=favourite fraction=1").value_of({waiting}) ==
        0);
  // All together are an M/D/1 queue at a load of 0.4, in whatever order they are served.
  const std::string choice = GENERATE(as<std::string>{}, "", "extra_stages=1 path_choice=adaptive",
                                      "dilation=2", "topology=mesh");
  check_agreement(run(system + "load=0.05 pattern=hot-spot fraction=1 " + choice, "100000"),
                  {waiting}, {0.4 / (2 * 0.6)}, 0.02);
}

TEST_CASE("A delta network of one switch is a crossbar") {
  const auto machine = [](const std::string& network) {
    return R"(population=6 bank=[{name="a",count=3,service={exponential=1},transfer=0.5,)" +
           network + R"(},{name="b",count=2,service={exponential=0.5}}])";
  };
  const Outcome delta = run(machine("delta=4"), "2000");
  CHECK(delta.value_of({transactions}) ==
        run(machine("crossbar=true"), "2000").value_of({transactions}));
  CHECK(delta.value_of({network_utilization, 0, 0, "a"}) ==
        Approx(delta.value_of({transactions}) * 0.5 / 3).epsilon(0.01));
}

TEST_CASE("Banks that share a network wait for each other's paths") {
  // Both send to the one component of c, for a time of 1 each.
  const auto machine = [](const std::string& network) {
    return R"(population=8 bank=[{name="c",count=1,service=1e-6,next={a=0.5,b=0.5}},)"
           R"({name="a",count=4,service=1,crossbar=true,next="c"},{name="b",count=4,service=1,)" +
           network + "}]";
  };
  CHECK(run(machine(R"(network="a")")).value_of({transactions}) == Approx(1).epsilon(1e-3));
  CHECK(run(machine("crossbar=true")).value_of({transactions}) > 1.7);
}

TEST_CASE("A lone customer meets nobody in a shared network") {
  const Scenario scenario =
      scenario_of(R"(population=1 bank=[{name="a",count=4,service={exponential=1},delta=2},)"
                  R"({name="b",count=1,service={exponential=0.1},network="a"}])");
  for (const char* model : {"aggregated", "multi-chain"}) {
    CHECK(solve(model, scenario).values.at({transactions}) == Approx(1 / 1.1));
  }
}

// The one link to b is hardly ever idle, and each transaction holds it for a mean time of 1.
TEST_CASE("A small bank that shares a network with a saturated one gets its paths, and a warning") {
  const auto machine = [](const std::string& network) {
    return scenario_of(R"(population=32 bank=[{name="a",count=8,service={exponential=1},delta=2},)"
                       R"({name="b",count=1,service={exponential=0.1},)" +
                       network + "}]");
  };
  const Model& model = model_named(GENERATE(as<std::string>{}, "aggregated", "multi-chain"));
  const Scenario shared = machine(R"(network="a")");
  CHECK(model.solve(shared).values.at({transactions}) == Approx(1).epsilon(0.02));
  CHECK(known_weakness(model, shared).value_or("").find("bank b") != std::string::npos);
  CHECK_FALSE(known_weakness(model, machine("delta=2")));
}

TEST_CASE("The limit of a machine can be one slow component") {
  const Outcome outcome =
      run(R"(population=32 bank=[{name="a",count=4,service={exponential=0.5}},)"
          R"({name="b",count=4,follows="a",speeds=[10,1,10,10],service={exponential=1}}])");
  CHECK(outcome.value_of({bottleneck, 0, 0, "component 1 of bank b"}) > 0.95);
}

// Section 2.2 of Harrison and Field (1986).
TEST_CASE("Unlike servers that are equally used complete n sum(mu) / (m + n - 1)") {
  const std::string machine =
      R"(population=5 bank=[{name="a",count=3,speeds=[1,2,5],service={exponential=2}}])";
  const double exact = 5 * (0.5 + 1 + 2.5) / (3 + 5 - 1);
  check_agreement(run(machine), {transactions}, {exact}, 0.01);
  for (const char* model : {"aggregated", "multi-chain"}) {
    CHECK(solve(model, scenario_of(machine)).values.at({transactions}) == Approx(exact));
  }
}

// Two single servers of equal demand with 3 customers complete 3/4 per demand.
TEST_CASE("Processor sharing makes the distribution of a service irrelevant") {
  const std::string service = GENERATE(as<std::string>{}, "{uniform=[0.9,1.1]}",
                                       "{values=[0.5,5.5],probabilities=[0.9,0.1]}");
  const auto machine = [&](const std::string& discipline) {
    return fmt::format(R"(population=3 bank=[{{name="a",count=1,service={{exponential=1}}}},)"
                       R"({{name="b",count=1,service={},discipline="{}"}}])",
                       service, discipline);
  };
  check_agreement(run(machine("processor-sharing")), {transactions}, {0.75}, 0.01);
  CHECK(std::abs(run(machine("first-come")).value_of({transactions}) - 0.75) > 0.03);
  const Model& model = model_named("multi-chain");
  CHECK(model.fit(scenario_of(machine("processor-sharing"))).degree == Fit::Degree::exact);
  CHECK(model.fit(scenario_of(machine("first-come"))).degree == Fit::Degree::approximate);
}

const std::string three_banks =
    R"( bank=[{name="a",count=2,service=1,discipline="processor-sharing"},)"
    R"({name="b",count=2,queue="shared",service=2,discipline="processor-sharing",next="a"},)"
    R"({name="c",count=2,speeds=[1,3],service={exponential=4}}] )";
const std::string two_classes =
    R"(class=[{name="x",share=0.75},{name="y",share=0.25,service={b=3},next={b="c"}}])";

TEST_CASE("Each class takes its own route and times") {
  // One customer never waits. A visit to c takes 4 / 2 on average.
  const std::string alone = "population=1" + three_banks + two_classes;
  const Outcome outcome = run(alone, "100000");
  const Measurements values = solve("aggregated", scenario_of(alone)).values;
  const Measurements exact{{{transaction_delay, 0, 0, "x"}, 3},
                           {{transaction_delay, 0, 0, "y"}, 6},
                           {{class_transactions, 0, 0, "y"}, 0.25 / 3.75}};
  for (const auto& [measure, value] : exact) {
    check_agreement(outcome, measure, {value}, 0.01);
    CHECK(values.at(measure) == Approx(value));
  }
}

TEST_CASE("Machines with a product form agree with both models in every measure", "[long]") {
  const std::string settings = GENERATE_REF(
      "population=6" + three_banks + two_classes,
      std::string(R"(population=5 bank=[{name="a",count=4,speeds=[1,3],service={exponential=2}},)"
                  R"({name="b",count=2,service={exponential=0.5},speeds=[2,1]}])"));
  const Outcome outcome = run(settings, "100000");
  for (const char* model : {"aggregated", "multi-chain"}) {
    CHECK(model_named(model).fit(scenario_of(settings)).degree == Fit::Degree::exact);
    for (const auto& [measure, value] : solve(model, scenario_of(settings)).values) {
      check_agreement(outcome, measure, {value});
    }
  }
}

TEST_CASE("A machine that cannot run is refused with the cause") {
  const auto banks = [](const std::string& first, const std::string& second = "") {
    return R"(bank=[{name="a",count=2,service=1)" + first + R"(},{name="b",count=2,service=1)" +
           second + "}] ";
  };
  const auto [settings, cause] = GENERATE_REF(table<std::string, std::string>({
      {banks("") + R"(class=[{name="x",share=1,next={b="b"}}])",
       "class x: it has no route from b to a"},
      {banks("") + R"(class=[{name="x",share=1,next={b="z"}}])", "next names z, which does not"},
      {banks("") + R"(class=[{name="x",share=1,service={z=1}}])", "service names z"},
      {banks("") + R"(class=[{name="x",share=1,service=2}])", "takes a table of banks"},
      {banks("") + R"(class=[{name="x",share=1,service={b=0}}])", "service.b = 0 is not allowed"},
      {banks("") + R"(class=[{name="x",share=1,transfer={b=1}}])", "b, which has none"},
      {banks("") + R"(class=[{name="x"}])", "it needs a share"},
      {banks("") + R"(class=[{name="x",share=0.5}])", "sum to 0.5"},
      {banks(",speeds=[1,2,3]"), "does not divide its 2 components"},
      {banks(R"(,speeds=[1,2],queue="shared")"), "not a shared queue"},
      {R"(bank=[{name="a",count=2,service=1,next="c"},{name="b",count=2,service=1},)"
       R"({name="c",count=2,service=1,follows="b"}])",
       "it follows b, to which no transaction comes"},
      {banks(",delta=1"), "from 2 to 64"},
      {banks(",delta=2,crossbar=true"), "give one of"},
      {banks("", R"(,network="a")"), "an earlier bank with a crossbar or a delta"},
      {banks(",delta=2", R"(,queue="shared")"), "b has one shared queue"},
      {banks(R"(,delta=2,discipline="processor-sharing")"), "does not go with processor sharing"},
  }));
  CHECK_THROWS_WITH(scenario_of("population=2 " + settings), Catch::Contains(cause));
}

// The lengths are those of a separate simulator, to three digits. The delay is Pollaczek and
// Khinchine's: 1.9 + 0.3 x 4.3 / (2 x 0.43).
TEST_CASE("The unbounded queue of Makrucki and Mudge's example has its lengths and delays") {
  const Prediction prediction = solve(
      "finite-queue",
      scenario_of("topology=crossbar timing=asynchronous count=4 load=0.3 lengths=1000 "
                  "observe.processors=true service={values=[1,2,3],probabilities=[0.4,0.3,0.3]}"));
  double mean = 0;
  for (std::size_t length = 0; length <= 1000; ++length) {
    mean += static_cast<double>(length) *
            prediction.values.at({length_probability, length, 0, "module"});
  }
  CHECK(mean == Approx(0.3 * 3.4));
  for (std::size_t index = 0; const double share : {0.432, 0.309, 0.151, 0.065}) {
    CHECK(prediction.values.at({length_probability, index, 0, "module"}) ==
          Approx(share).margin(0.003));
    CHECK(prediction.values.at({processor_delay, index++}) == Approx(3.4));
  }
}

TEST_CASE("Stalling processors get no more answers than their return queues take in") {
  const Scenario scenario = scenario_of(
      "topology=crossbar timing=asynchronous count=2 think=0.1 outstanding=4 return_service=3");
  CHECK(solve("queueing-network", scenario).values.at({throughput}) <= 1.0 / 3);
}

TEST_CASE("A return queue that is overloaded saturates the simulation and its models") {
  const Scenario scenario = scenario_of(
      "topology=crossbar timing=asynchronous count=2 load=0.5 memories.queue=1 return_service=3");
  CHECK(simulate(scenario).status == Outcome::Status::saturated);
  for (const char* model : {"finite-queue", "queueing-network"}) {
    CHECK(solve(model, scenario).status == Prediction::Status::saturated);
  }
}

}  // namespace
}  // namespace crosspoint::machines
