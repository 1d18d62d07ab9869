#include "campaign/study.hpp"

#include "scenario/keys/keys.hpp"
#include "support/input_error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string minimal = "[processors]\ncount = 8\nload = 0.5\n";

std::string error_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  try {
    parse_study(text, "s.toml", overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<std::string> labels(const Study& study) {
  std::vector<std::string> all;
  for (const Point& point : study.points) {
    all.push_back(point.coordinates.case_name);
    for (const Value& value : point.coordinates.swept) {
      all.back() += " " + to_label(value);
    }
  }
  return all;
}

TEST_CASE("Keys that are left out take their documented defaults") {
  const Scenario scenario = parse_study(minimal).points.at(0).scenario;
  CHECK(scenario.network.switch_kind == "blocking");
  CHECK(scenario.network.buffer == 4);
  CHECK(scenario.network.admission == Admission::start_of_cycle);
  CHECK(scenario.network.routing == Routing::tag);
  CHECK(scenario.processors.queue == 0);
  CHECK(scenario.module_count() == 8);
  CHECK(scenario.traffic.pattern == "uniform");
  CHECK(scenario.run.seed == 1);
  CHECK(scenario.run.confidence == 0.95);
  CHECK(scenario.run.precision == 0.01);
  CHECK(scenario.run.tolerance == 0.05);
}

TEST_CASE("Spellings of one scenario come to the same thing") {
  const auto text = GENERATE(
      as<std::string>{}, "[processors]\ncount = 8\nload = 1\n[network]\nswitch = 'turn-back'",
      "processors.count = 8.0\nprocessors.load = 1.0\nnetwork.switch = 'Turn-Back'",
      "'processors.count' = 8\n'processors.load' = 1e0\n'network.switch' = 'turn_back'",
      "processors = { count = 8, load = 1 }\nnetwork = { switch = 'turn-back' }\n[run]");
  CHECK(describe(parse_study(text).points.at(0).scenario) ==
        "network.switch = \"turn-back\"\nprocessors.count = 8\nprocessors.load = 1\n");
}

TEST_CASE("Cases and sweeps multiply, in the order written") {
  const Study study = parse_study(minimal + R"(
[sweep]
"processors.queue" = [0, "unbounded"]
network.buffer = { from = 2, to = 5, step = 2 }
[[case]]
name = "b"
[[case]]
name = "a"
[case.network]
switch = "rotating"
)");
  CHECK(study.swept_keys == std::vector<std::string>{"processors.queue", "network.buffer"});
  CHECK(labels(study) == std::vector<std::string>{"b 0 2", "b 0 4", "b unbounded 2",
                                                  "b unbounded 4", "a 0 2", "a 0 4",
                                                  "a unbounded 2", "a unbounded 4"});
  CHECK(study.points[3].scenario.network.switch_kind == "blocking");
  CHECK(study.points[4].scenario.network.switch_kind == "rotating");
}

TEST_CASE("A range gives the numbers that a user would type, in either direction") {
  const auto sweep = [](const std::string& range) {
    return labels(parse_study(minimal + "[sweep]\n'run.tolerance' = " + range));
  };
  CHECK(sweep("{ from = 0.1, to = 0.4, step = 0.1 }") ==
        std::vector<std::string>{" 0.1", " 0.2", " 0.3", " 0.4"});
  CHECK(sweep("{ from = 0.3, to = 0, step = -0.1 }") ==
        std::vector<std::string>{" 0.3", " 0.2", " 0.1", " 0"});
}

TEST_CASE("An override replaces the setting, the sweep and the cases of its key") {
  const std::string text = minimal + R"(
[sweep]
"network.buffer" = [2, 4]
[[case]]
name = "a"
network.switch = "rotating"
)";
  const Study study = parse_study(
      text, {},
      {"network.buffer=8", "network.switch=turn-back", "sweep.processors.load=[0.1, 0.2]"});
  CHECK(labels(study) == std::vector<std::string>{"a 0.1", "a 0.2"});
  CHECK(study.points[0].scenario.network.buffer == 8);
  CHECK(study.points[0].scenario.network.switch_kind == "turn-back");
}

TEST_CASE("A key needs an effect on only one point") {
  CHECK(
      error_of(minimal + "[traffic]\nbias = 0.7\n[sweep]\ntraffic.pattern = ['efos', 'biased']") ==
      "accepted");
}

TEST_CASE("Bad scenarios are refused with the place, the key and what is allowed") {
  const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {minimal + "[network]\nbufer = 2", "s.toml:5: unknown key network.bufer",
       "mean network.buffer?"},
      {minimal + "buffer = 2", "s.toml:4: unknown key processors.buffer", "mean network.buffer?"},
      {"load = 1\n" + minimal, "s.toml:1: unknown key load", "mean processors.load?"},
      {minimal + "[netwrok]", "s.toml:4: unknown key netwrok", "list keys"},
      {"[processors]\ncount = 8\nload = 1.5", "s.toml:3: processors.load = 1.5", "from 0 to 1"},
      {"[processors]\ncount = 8\nload = nan", "s.toml:3: processors.load = nan", "from 0 to 1"},
      {"[processors]\ncount = 8\nload = 0", "s.toml:3: processors.load = 0", "above 0"},
      {"[processors]\ncount = 8\nload = [0.5]", "s.toml:3: processors.load", "takes 8, one per"},
      {"[processors]\ncount = 8\nload = { from = 1 }", "s.toml:3: processors.load", "[sweep]"},
      {"[processors]\ncount = 48\nload = 1", "s.toml:2: processors.count = 48", "32 or 64"},
      {"[processors]\ncount = 8.5\nload = 1", "s.toml:2: processors.count = 8.5", "whole number"},
      {"[processors]\ncount = 8", "s.toml: processors.load must be given", "from 0 to 1"},
      {"[processors\ncount = 8", "s.toml:1: not valid TOML", "]"},
      {minimal + "queue = -1", "s.toml:4: processors.queue = -1", "or unbounded"},
      {minimal + "[network]\nswitch = 'fast'", "s.toml:5: network.switch", "turn-back, rotating"},
      {minimal + "[memories]\ncount = 4", "s.toml:5: memories.count = 4", "as many modules"},
      {minimal + "[traffic]\nbias = 0.7", "s.toml:5: traffic.bias = 0.7 has no effect", "biased"},
      {minimal + "[traffic]\npattern = 'hot-spot'", "traffic.fraction must be given", "hot-spot"},
      {minimal + "[traffic]\npattern = 'hot-spot'\nfraction = 1\nmodule = 8", "s.toml:7", "0 to 7"},
      {minimal + "[traffic]\npattern = 'matrix'\nfile = 'no.csv'", "s.toml:6", "No such file"},
      {minimal + "[run]\nreplications = 1", "s.toml:5: run.replications = 1", "run.length"},
      {minimal + "[run]\nwarmup = 5000\nbudget = 2000", "s.toml:6: run.budget", "run.warmup"},
      {minimal + "[sweep]\nnetwork.buffer = [1,\n0]", "s.toml:6: network.buffer = 0", "from 1 to"},
      {minimal + "[sweep]\nnetwork.buffer = []", "s.toml:5: a sweep over network.buffer", "list"},
      {minimal + "[sweep]\nrun.seed = { from = 1, to = 2, step = 0 }", "s.toml:5", "step"},
      {minimal + "[sweep]\nrun.seed = { from = 1, to = 1e9, step = 1 }", "s.toml:5", "100000"},
      {minimal + "[sweep]\nrun.seed = [1]\n'run.seed' = [2]", "s.toml:6: run.seed", "line 5"},
      {minimal + "[sweep]\nrun.seed = [1]\n[[case]]\nname = 'a'\nrun.seed = 2", "s.toml:8",
       "clashes"},
      {minimal + "[[case]]\nrun.seed = 2", "s.toml:4", "needs a name"},
  }));
  CHECK_THAT(error_of(text), Contains(place) && Contains(cause));
}

TEST_CASE("A combination that makes no sense is refused with the reason") {
  const auto [settings, reason] = GENERATE(table<std::string, std::string>({
      {"radix=3", "takes a power of 3, such as 3 or 9"},
      {"topology=crossbar radix=4", "network.radix = 4 has no effect"},
      {"topology=bus", "network.buses must be given"},
      {"topology=bus buses=2 buffer=2", "network.buffer = 2 has no effect"},
      {"topology=shuffle stages=[[2,2],[2,3]]", "connects 4 processors to 6 modules"},
      {"switching=circuit replies=true", "network.replies = true has no effect"},
      {"switching=circuit switch=rotating", "has no effect"},
      {"buffer=unbounded switch=turn-back", "would never act"},
      {"admission=same-cycle credit_delay=2", "contradicts same-cycle"},
      {"topology=crossbar routing=renewal", "2x2 switches with one path only"},
      {"timing=asynchronous switching=circuit memories.queue=1", "has no effect"},
      {"tasks=2", "processors.tasks = 2 has no effect"},
      {"load= think=2 outstanding=3 tasks=2", "with one outstanding request"},
      {"load= think=2 switch_time=1", "when processors.tasks is above 1"},
      {"load= think=2 tasks=2 switch_time=0.5", "a whole number from 0"},
      {"return_service=1", "only to asynchronous systems"},
      {"timing=asynchronous service={erlang=[1,2],stages=[2],probabilities=[0.5,0.5]}",
       "is not allowed"},
      {"service={erlang=[1,2],stages=[1,2],probabilities=[0.5,0.5]}", "in a clocked system"},
      {"timing=asynchronous arbiter=round-robin", "has no effect"},
      {"timing=asynchronous topology=crossbar outstanding=1 memories.queue=1",
       "give memories.retry"},
      {"think=2", "processors.load = 0.5 has no effect"},
      {"load= think=2 outstanding=unlimited", "contradicts processors.think"},
      {"service={exponential=2}", "geometric = MEAN"},
      {"service=1.5", "a whole number from 1"},
      {"service=[1,2]", "takes 8, one per module"},
      {"service={values=[1,2],probabilities=[0.5,0.6]}", "is not allowed"},
      {"memories.queue=1", "slow modules"},
      {"packets=2", "needs a processors.queue"},
      {"packets=4 queue=2", "does not fit"},
      {"packets=2 queue=4 switch=unbuffered", "would lose parts"},
      {"classes=[0.5,0.6]", "sum to 1"},
      {"burst=1 idle=9", "on for 0.1 of the time"},
      {"pattern=transpose", "a square"},
      {"topology=crossbar memories.count=4 pattern=bit-reversal", "as many modules as processors"},
      {"path=[8,0]", "does not exist"},
      {"path=[1,1] pattern=bit-reversal", "never addresses"},
      {"timeline=100 warmup=0 length=50", "beyond the end"},
  }));
  CHECK_THAT(error_of(minimal, overrides_of(settings)), Contains(reason));
}

TEST_CASE("Bad overrides are refused as options") {
  CHECK_THAT(error_of(minimal, {"processors.load"}), Contains("--set") && Contains("KEY=VALUE"));
  CHECK_THAT(error_of(minimal, {"processors.load=high"}), Contains("--set: processors.load"));
  CHECK_THAT(error_of(minimal, {"run.sead=2"}), Contains("did you mean run.seed?"));
}

TEST_CASE("A faulty program is refused with its state") {
  const auto [states, reason] = GENERATE(table<std::string, std::string>({
      {R"({name="a",reference=1,next="a"},{name="b",compute=1,next="a"})", "unreachable"},
      {R"({name="a",reference=1,next="b"},{name="b",compute=1,next="b"})", "dead end"},
      {R"({name="a",reference=1,next="c"})", "next names c, which does not exist"},
      {R"({name="a",reference=1,next={a=0.5}})", "sum"},
      {R"({name="a",reference=1,module=9,next="a"})", "modules, which are 0 to 1"},
      {R"({name="a",reference=1.5,next="a"})", "whole number"},
  }));
  CHECK_THAT(error_of("[processors]\ncount = 2\n[[processors.program]]\nname = 'p'\nstates = [" +
                      states + "]"),
             Contains("s.toml:3") && Contains("state") && Contains(reason));
}

TEST_CASE("A faulty machine is refused with its bank") {
  const auto [bank, reason] = GENERATE(table<std::string, std::string>({
      {"count = 'n'", "neither a number nor in [machine.parameters]"},
      {"count = 1\nnext = { first = 'n' }", "neither a number nor in [machine.parameters]"},
      {"count = 4\nqueue = 'agents'", "cannot share the 6 customers"},
      {"count = 2\nfollows = 'b'", "follows needs"},
      {"count = 2\nqueue = 'shared'\ncrossbar = true", "one shared queue"},
  }));
  CHECK_THAT(
      error_of("machine.population = 6\n[[machine.bank]]\nname = 'first'\nservice = 1\n" + bank),
      Contains("bank first") && Contains(reason));
}

TEST_CASE("A queue too small for a stalled processor's requests is refused") {
  CHECK_THAT(error_of(minimal, overrides_of("outstanding=4 processors.queue=2")),
             Contains("processors.queue"));
  CHECK(error_of(minimal, overrides_of("outstanding=4 processors.queue=4")) == "accepted");
}

}  // namespace
}  // namespace crosspoint
