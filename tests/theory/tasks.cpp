// Tasks, several and early requests, and signals, against closed forms, Markov chains and timings
// worked out by hand.
#include <fmt/format.h>

#include <cmath>

#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/chain.hpp"
#include "tests/theory/oracles/replications.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::tasks {
namespace {

using enum Quantity;

/// On these two crossbars a request that need not wait takes just its service.
const std::string continuous = "topology=crossbar timing=asynchronous ";
const std::string circuits = "topology=crossbar switching=circuit ";

std::string program_of(const std::string& states) {
  return R"(program=[{name="p",states=[)" + states + "]}] ";
}

/// Computes and references in turn.
std::string loop(const std::string& compute, const std::string& reference) {
  return program_of(
      fmt::format(R"({{name="c",compute={},next="r"}},{{name="r",reference={},next="c"}})", compute,
                  reference));
}

Outcome run(const std::string& settings, const std::string& length = "20000") {
  return simulate(scenario_of(settings + " warmup=500 run.length=" + length));
}

/// For a system without chance, whose run has over a thousand cycles and can cut one short.
void check_steady(const Outcome& outcome, const Measure& measure, double expected) {
  INFO(measure.name());
  CHECK(outcome.find(measure).value().value == Approx(expected).epsilon(1e-3));
}

double predicted(const std::string& settings, const Measure& measure) {
  return solve("queueing-network", scenario_of(settings)).values.at(measure);
}

// These are the digits of the release before tasks.
TEST_CASE("One task keeps the digits of a seed") {
  const auto [settings, time, utilization] = GENERATE(table<std::string, double, double>({
      {"timing=asynchronous", 32.84817438994829, 0.9077233745798422},
      {"replies=true", 48.04565365190364, 0.9495494328804587},
  }));
  const Outcome outcome = simulate(scenario_of(
      settings + " topology=crossbar count=4 tasks=1 warmup=10 run.length=500 " +
      R"(program=[{name="search",states=[{name="hash",compute=2,next="probe"},)"
      R"({name="probe",reference={geometric=2},next={hash=0.75,done=0.25}},{name="done",final=true}]}])"));
  CHECK(outcome.value_of({execution_time}) == time);
  CHECK(outcome.value_of({relative_utilization}) == utilization);
}

// Two queues of equal demand in a ring: each of the J + 1 states is as likely, and one is idle.
TEST_CASE("J tasks on one module keep their processor busy for J / (J + 1)") {
  const int tasks = GENERATE(1, 2, 5);
  const double exact = tasks / (tasks + 1.0);
  const std::string system = continuous + fmt::format("count=1 tasks={} ", tasks);
  const std::string thinking = system + "think={exponential=1} service={exponential=1}";
  check_agreement(run(thinking), {processor_utilization}, {exact}, 0.01);
  check_agreement(run(system + loop("{exponential=1}", "{exponential=1}")), {processor_utilization},
                  {exact}, 0.01);
  const Scenario scenario = scenario_of(thinking);
  CHECK(model_named("convolution").fit(scenario).degree == Fit::Degree::exact);
  const Measurements values = solve("convolution", scenario).values;
  CHECK(values.at({processor_utilization}) == Approx(exact));
  CHECK(values.at({delay}) == Approx((tasks + 1) / 2.0));
}

TEST_CASE("A busy processor divides its time between computing, changing and issuing") {
  const std::string tasks = "count=1 tasks=2 switch_time=1 " +
                            GENERATE(as<std::string>{}, "think=3 service=2", loop("3", "2"));
  const Outcome outcome = run(continuous + tasks);
  check_steady(outcome, {processor_utilization}, 3.0 / 4);
  check_steady(outcome, {switching_share}, 1.0 / 4);
  // Issuing takes a clocked processor one cycle.
  const Outcome clocked = run(circuits + tasks);
  check_steady(clocked, {processor_utilization}, 3.0 / 5);
  check_steady(clocked, {switching_share}, 1.0 / 5);
  CHECK(predicted(circuits + tasks, {processor_utilization}) == Approx(0.6).epsilon(0.01));
}

TEST_CASE("A processor pays for a change only if another task comes next") {
  // Each of two tasks is at the processor or away at a memory without queues, for a mean of 2.
  // A state is what the processor does, and how many tasks are away.
  enum class Doing { computing, changing, nothing };
  using State = std::pair<Doing, int>;
  const auto shares = oracle::stationary(State{Doing::nothing, 2}, [](State state) {
    const auto [doing, away] = state;
    if (doing == Doing::nothing) {
      return std::map<State, double>{{{Doing::computing, 1}, 0.5}, {{Doing::changing, 1}, 0.5}};
    }
    const State after_computing{away == 0 ? Doing::changing : Doing::nothing, away + 1};
    std::map<State, double> moves{
        {doing == Doing::computing ? after_computing : State{Doing::computing, away}, 1}};
    if (away > 0) {
      moves[{doing, 0}] = 0.5;
    }
    return moves;
  });
  const Outcome outcome = run(continuous +
                              "count=1 memories.count=4096 tasks=2 think={exponential=1} "
                              "switch_time={exponential=1} service={exponential=2}");
  const auto share_of = [&](Doing doing) { return shares.at({doing, 0}) + shares.at({doing, 1}); };
  check_agreement(outcome, {processor_utilization}, {share_of(Doing::computing)}, 0.01);
  check_agreement(outcome, {switching_share}, {share_of(Doing::changing)}, 0.01);
}

TEST_CASE("Thinking tasks that change for nothing are outstanding requests") {
  const std::string system =
      GENERATE(as<std::string>{}, "replies=true buffer=2", "switching=circuit packets=2",
               "topology=bus buses=2 processors.queue=8", "failed_links=2",
               "timing=asynchronous pattern=stream run_length=4") +
      " count=8 think={geometric=4} service=2 ";
  const Estimate outstanding = run(system + "outstanding=3").find({throughput}).value();
  check_agreement(run(system + "tasks=3"), {throughput},
                  {outstanding.value, outstanding.half_width.value()}, 0.01);
}

TEST_CASE("A processor's tasks end one after another, and then all begin again") {
  // The first task computes from 0 to 2 and is served until 3, the second until 4 and 5.
  const Outcome outcome = run(
      continuous + "count=1 tasks=2 " +
      program_of(
          R"({name="c",compute=2,next="r"},{name="r",reference=1,next="e"},{name="e",final=true})"));
  check_steady(outcome, {execution_time}, 5);
  check_steady(outcome, {processor_utilization}, 4.0 / 5);
  CHECK_FALSE(outcome.estimates.contains({potential_utilization}));
}

TEST_CASE("A task that never waits keeps its processor, and the others count as waiting") {
  const Outcome outcome =
      run(GENERATE_REF(continuous, circuits) + "count=1 tasks=4 observe.processors=true " +
          loop("5", "3,prefetch=4"));
  check_steady(outcome, {processor_utilization}, 1);
  check_steady(outcome, {processor_computing, 0}, 1);
  check_steady(outcome, {cycle_time, 0, 0, "c"}, 4 * 5);
}

TEST_CASE("A run goes on until the initial stock of a signal has been used up") {
  // The producer could fill the buffer every 5, but the consumer empties it only every 6.
  const std::string buffer =
      continuous + "count=2 pattern=favourite fraction=1 " +
      R"(program=[{name="a",processors=[0],states=[{name="w",wait="empty",initial=1000,next="c"},)"
      R"({name="c",compute={exponential=5},signal="full",next="w"}]},{name="b",states=[)"
      R"({name="w",wait="full",next="r"},{name="r",reference={exponential=6},signal="empty",next="w"}]}])";
  check_agreement(simulate(scenario_of(buffer)), {visit_rate, 0, 0, "a.c"}, {1.0 / 6}, 0.01);
  CHECK_THAT(run(buffer).warnings.at(0),
             Catch::Contains("the signal empty are still being used up"));
}

TEST_CASE("The model follows early requests that take turns, or whose lead varies") {
  // Only the first of three circuits holds its module idle, for 4 in a cycle of 10 + 3 x 3.
  const std::string in_turn = circuits + "count=1 " + loop("10", "3,requests=3,lookahead=4");
  check_steady(run(in_turn), {wasted_share}, 4.0 / 19);
  CHECK(predicted(in_turn, {wasted_share}) == Approx(4.0 / 19).epsilon(0.01));
  // Nine computations in ten hide only 1 of the service of 5.
  const std::string varied =
      continuous + "count=1 " + loop("{values=[1,100],probabilities=[0.9,0.1]}", "5,prefetch=50");
  CHECK(predicted(varied, {cycle_time, 0, 0, "c"}) == Approx(10.9 + 0.9 * 4).epsilon(0.01));
}

TEST_CASE("A state with several requests lasts until the last is done") {
  // Half of the pairs meet at one module and take 2. The longer of two takes 1.5 in any case, had
  // neither waited.
  const Outcome outcome =
      run(continuous + "count=1 memories.count=2 " + loop("1", "{exponential=1},requests=2"));
  check_agreement(outcome, {cycle_time, 0, 0, "c"}, {1 + 1.75}, 0.01);
  check_agreement(outcome, {throughput}, {2 / 2.75}, 0.01);
  check_agreement(outcome, {potential_utilization}, {1 / 2.5}, 0.01);
  // The circuits of one processor follow each other.
  const std::string in_turn = circuits + "count=1 memories.count=4 " + loop("2", "3,requests=4");
  check_steady(run(in_turn), {cycle_time, 0, 0, "c"}, 2 + 4 * 3);
  CHECK(predicted(in_turn, {cycle_time, 0, 0, "c"}) == Approx(14));
  // Packets are issued in 4 cycles. The last crosses the switch, is served and crosses it again.
  check_steady(run("topology=crossbar replies=true count=1 " + loop("2", "1,requests=4")),
               {cycle_time, 0, 0, "c"}, 2 + 3 + 3);
}

TEST_CASE("A prefetch hides its lead, and a lookahead wastes it") {
  const std::string system = GENERATE_REF(continuous, circuits) + "count=1 ";
  const auto [early, cycle, wasted] = GENERATE(table<std::string, double, double>({
      {"prefetch=2", 6, 0},
      {"prefetch=4", 5, 0},
      {"prefetch=99", 5, 0},
      {"lookahead=2", 8, 2},
      {"lookahead=99", 8, 5},
  }));
  const std::string settings = system + loop("5", "3," + early);
  INFO(settings);
  const Outcome outcome = run(settings, "100000");
  check_steady(outcome, {cycle_time, 0, 0, "c"}, cycle);
  check_steady(outcome, {memory_utilization}, (3 + wasted) / cycle);
  check_steady(outcome, {relative_utilization}, 1);
  CHECK(predicted(settings, {cycle_time, 0, 0, "c"}) == Approx(cycle).epsilon(0.01));
  if (wasted > 0) {
    check_steady(outcome, {wasted_share}, wasted / cycle);
    CHECK(predicted(settings, {wasted_share}) == Approx(wasted / cycle).epsilon(0.01));
  }
}

TEST_CASE("A lookahead hides the way to the module") {
  // Three stages out and three back, with 2 cycles of service between them.
  const std::string system = GENERATE(as<std::string>{}, "", "timing=asynchronous ") +
                             "count=8 replies=true pattern=favourite fraction=1 ";
  check_steady(run(system + loop("6", "2")), {cycle_time, 0, 0, "c"}, 6 + 3 + 2 + 3);
  check_steady(run(system + loop("6", "2,lookahead=5")), {cycle_time, 0, 0, "c"}, 6 + 2 + 3);
}

// The queues keep their order, and no service can begin before it is needed.
TEST_CASE("If all look ahead alike on a crossbar, none gains") {
  const std::string system = continuous + "count=6 memories.count=3 ";
  const double exact = solve("convolution", scenario_of(system + "think=4 service={exponential=1}"))
                           .values.at({processor_utilization});
  const Outcome outcome = run(system + loop("4", "{exponential=1},lookahead=3"));
  check_agreement(outcome, {processor_utilization}, {exact}, 0.01);
  check_agreement(outcome, {potential_utilization}, {0.8}, 0.01);
}

TEST_CASE("Each module can take a time of its own") {
  const std::string settings = GENERATE_REF(continuous, circuits) +
                               "count=1 memories.count=2 observe.modules=true " +
                               loop("4", "[1,5],modules=[3,1]");
  const Outcome outcome = run(settings);
  const Measurements values = solve("semi-markov", scenario_of(settings)).values;
  for (const auto& [module, work] : {std::pair{0U, 0.75}, {1U, 1.25}}) {
    check_agreement(outcome, {module_utilization, module}, {work / 6}, 0.02);
    CHECK(values.at({module_utilization, module}) == Approx(work / 6));
  }
}

TEST_CASE("A lock is a machine repairman") {
  // With 4 sources and a ratio of 1/4, the weights of 0 to 4 at the lock are 1, 1, 3/4, 3/8, 3/32.
  const double rate = 1 - 1 / (1 + 1 + 3.0 / 4 + 3.0 / 8 + 3.0 / 32);
  const std::string settings =
      continuous + "count=4 pattern=favourite fraction=1 " +
      program_of(
          R"({name="c",compute={exponential=4},next="w"},{name="w",wait="s",initial=1,next="r"},)"
          R"({name="r",reference={exponential=1},signal="s",next="c"})");
  check_agreement(run(settings), {visit_rate, 0, 0, "r"}, {rate}, 0.01);
  CHECK(predicted(settings, {visit_rate, 0, 0, "r"}) == Approx(rate).epsilon(1e-3));
}

TEST_CASE("Programs that signal each other take turns") {
  const std::string both =
      R"(count=2 program=[{name="a",processors=[0],states=[{name="c",compute=3,signal="ping",next="w"},)"
      R"({name="w",wait="pong",next="c"}]},{name="b",states=[{name="w",wait="ping",next="r"},)"
      R"({name="r",reference=2,signal="pong",next="w"}]}])";
  check_steady(run(continuous + both), {cycle_time, 0, 0, "a.c"}, 5);
  // A clocked signal arrives in the next cycle, whichever processor has the lower number.
  check_steady(run(circuits + both), {cycle_time, 0, 0, "a.c"}, 7);
  CHECK_THAT(model_named("queueing-network").fit(scenario_of(continuous + both)).reason,
             Catch::Contains("signals that flow one way"));
}

TEST_CASE("Consumers go at the pace of their producer, or else at their own") {
  const auto [making, rate] = GENERATE(table<int, double>({{10, 0.1}, {1, 0.5}}));
  const std::string settings =
      continuous + "count=3 pattern=favourite fraction=1 " +
      fmt::format(
          R"(program=[{{name="a",processors=[0],states=[{{name="c",compute={},signal="s",next="c"}}]}},)",
          making) +
      R"({name="b",states=[{name="w",wait="s",next="r"},{name="r",reference=4,next="w"}]}])";
  check_steady(run(settings), {visit_rate, 0, 0, "b.r"}, rate);
  CHECK(predicted(settings, {visit_rate, 0, 0, "b.r"}) == Approx(rate));
}

TEST_CASE("A wait that outlasts its sender ends the run as a deadlock") {
  const Outcome outcome =
      run(GENERATE_REF(continuous, circuits) + "count=2 " +
          program_of(R"({name="r",reference=1,signal="s",next="v"},{name="v",wait="s",next="w"},)"
                     R"({name="w",wait="s",next="e"},{name="e",final=true})"));
  CHECK(outcome.status == Outcome::Status::deadlocked);
  CHECK_THAT(outcome.warnings.at(0), Catch::Contains("for the signal s"));
}

// Each takes 1 and an exponential time of mean 1, and the longer of two such has the distribution
// function (1 - exp(-t))^2 and the variance 1 + 1/4.
TEST_CASE("The execution time has the distribution of the longest program") {
  const std::string system = continuous + "count=2 pattern=favourite fraction=1 ";
  const auto ending = [](const std::string& reference) {
    return program_of(R"({name="c",compute={exponential=1},next="r"},{name="r",reference=)" +
                      reference + R"(,next="e"},{name="e",final=true})");
  };
  const Outcome outcome = run(system + ending("1"), "50000");
  check_agreement(outcome, {execution_variance}, {1.25}, 0.02);
  // Without the constant the model's gamma distribution is the true one.
  const Measurements values = solve("semi-markov", scenario_of(system + ending("1e-9"))).values;
  CHECK(values.at({execution_variance}) == Approx(1.25).epsilon(1e-3));
  for (const auto& [quantity, share] :
       {std::pair{execution_p50, 0.5}, {execution_p95, 0.95}, {execution_p99, 0.99}}) {
    const double time = -std::log(1 - std::sqrt(share));
    check_agreement(outcome, {quantity}, {1 + time}, 0.02);
    CHECK(values.at({quantity}) == Approx(time).epsilon(1e-6));
  }
  const Outcome few = run(system + ending("1"), "100");
  CHECK(few.find({execution_p50}));
  CHECK_FALSE(few.find({execution_p99}));
}

TEST_CASE("Utilizations are weighted, and the bandwidth is set against what could be busy") {
  const std::string settings =
      continuous + "count=2 memories.count=4 weights=[3,1] observe.processors=true " +
      R"(program=[{name="a",processors=[0],states=[{name="c",compute=3,next="r"},{name="r",reference=1,module=0,next="c"}]},)"
      R"({name="b",states=[{name="c",compute=1,next="r"},{name="r",reference=1,module=1,next="c"}]}])";
  const Outcome outcome = run(settings);
  const Measurements exact{{{processor_computing, 0}, 0.75},
                           {{processor_computing, 1}, 0.5},
                           {{processor_throughput, 1}, 0.5},
                           {{weighted_utilization}, 0.75 * 0.75 + 0.25 * 0.5},
                           {{capacity_share}, (0.25 + 0.5) / 2}};
  for (const auto& [measure, value] : exact) {
    check_steady(outcome, measure, value);
    CHECK(solve("semi-markov", scenario_of(settings)).values.at(measure) == Approx(value));
    CHECK(predicted(settings, measure) == Approx(value));
  }
}

TEST_CASE("A program that cannot run is refused with the cause") {
  const auto [settings, cause] = GENERATE(table<std::string, std::string>({
      {program_of(R"({name="w",wait="go",next="r"},{name="r",reference=1,next="w"})"),
       "state w: it waits for the signal go, which no state sends"},
      {loop("1", R"(1,signal="go")"), "the signal go, for which no state waits"},
      {program_of(R"({name="w",wait="go",next="r"},{name="r",reference=1,signal="go",next="w"})"),
       "it would wait for ever"},
      {program_of(R"({name="r",reference=1,lookahead=2,next="r"})"),
       "no compute state leads to it"},
      {loop("1", "1,lookahead=1,prefetch=1"), "not both"},
      {loop("1", "1,lookahead=0.5"), "the lookahead of state r takes a whole number"},
      {loop("1,requests=2", "1"), "only a reference has requests"},
      {loop("1", "1,requests=0"), "a whole number from 1 to 64"},
      {loop("1", "1,initial=1"), "only a state that waits"},
      {loop("1", "[1,2,3]"), "has 3 times, but a list takes 2"},
      {loop("1", "[1.5,2]"), "in a clocked system"},
      {loop("1", "1") + "weights=[1]", "takes 2, one per processor"},
      {loop("1", "1") + "weights=[0,0]", "needs a weight above 0"},
  }));
  CHECK_THROWS_WITH(scenario_of("count=2 " + settings), Catch::Contains(cause));
}

std::string random_states(oracle::Dice& dice, std::size_t requests) {
  const auto pick = [&](const std::vector<std::string>& options) {
    return options[dice.below(options.size())];
  };
  const std::vector<std::string> times{"1", "4", "{geometric=3}", "[1,2,3,4]"};
  const std::string& computing = times[dice.below(3)];
  const std::string first = pick(times) + pick({"", ",lookahead=2", ",prefetch=3", ",module=0"});
  const std::string second = pick(times);
  return fmt::format(
             R"({{name="c",compute={},next={{r=0.7,w=0.3}}}},{{name="r",reference={},requests={},next={{c=0.8,e=0.2}}}},)"
             R"({{name="w",wait="s",initial=2,next="u"}},{{name="u",reference={},signal="s",next="c"}},)",
             computing, first, requests, second) +
         pick({R"({name="e",final=true})", R"({name="e",compute=1,next="r"})"});
}

TEST_CASE("Random programs on random networks keep the books", "[long]") {
  const std::vector<std::string> networks{
      "replies=true",
      "buffer=1 buffering=input",
      "switch=turn-back buffer=1 replies=true",
      "switch=unbuffered",
      "switching=circuit",
      "processors.queue=unbounded latency=3",
      "topology=mesh switch=virtual-channel replies=true",
      "topology=bus buses=2 replies=true",
      "topology=bus buses=2 switching=circuit",
      "timing=asynchronous buffer=1 return_service=0.5",
      "timing=asynchronous switching=circuit",
      "timing=asynchronous switching=circuit topology=clos",
      "timing=asynchronous topology=crossbar memories.queue=1 retry=2"};
  oracle::Dice dice(Catch::rngSeed());
  for (std::size_t trial = 0; trial < 10 * networks.size(); ++trial) {
    const std::size_t requests = 1 + dice.below(4);
    const std::string tasks = dice.chance(0.5) ? " " : " tasks=3 switch_time=1 ";
    const std::string settings = "count=4 " + networks[trial % networks.size()] + tasks +
                                 program_of(random_states(dice, requests));
    INFO(settings);
    const Outcome outcome = run(settings + "replications=4", "5000");
    REQUIRE(outcome.status == Outcome::Status::fixed);
    const double issued =
        static_cast<double>(requests) * outcome.value_of({visit_rate, 0, 0, "r"}) +
        outcome.value_of({visit_rate, 0, 0, "u"});
    CHECK(4 * outcome.value_of({throughput}) == Approx(issued).epsilon(0.02));
    CHECK(outcome.value_of({processor_utilization}) + outcome.value_of({switching_share}) < 1.02);
    for (const std::string& warning : outcome.warnings) {
      CHECK_THAT(warning, !Catch::Contains("law") && !Catch::Contains("conservation"));
    }
  }
}

}  // namespace
}  // namespace crosspoint::tasks
