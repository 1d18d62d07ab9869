// Systems whose limit is known by construction.
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::bottlenecks {
namespace {

using Catch::Contains;

std::pair<std::string, double> limit_of(const Outcome& outcome) {
  const auto found = outcome.estimates.lower_bound({Quantity::bottleneck});
  REQUIRE(found != outcome.estimates.end());
  REQUIRE(found->first.quantity == Quantity::bottleneck);
  return {found->first.label, found->second.value().value};
}

TEST_CASE("The bottleneck is named, with the share of time that the busiest component is busy") {
  const std::string hot = "pattern=hot-spot fraction=0.2 module=3 ";
  const auto [settings, name, busy] = GENERATE_COPY(table<std::string, std::string, double>({
      {hot + "load=0.2 processors.queue=unbounded", "module 3", 0.2 * (1 + 0.2 * 15)},
      {hot + "load=0.5 processors.queue=unbounded", "module 3", 1},
      {hot + "load=0.2 timing=asynchronous topology=crossbar", "module 3", 0.8},
      {"topology=bus buses=2 load=0.1 processors.queue=unbounded", "the 2 buses", 0.8},
      {"pattern=bit-reversal load=0.2 processors.queue=unbounded",
       "line 0 out of stage 2 and 3 more", 0.8},
      {"topology=mesh count=4 sides=[4] load=0.1 replies=true reply_flits=4 "
       "processors.queue=unbounded "
       "memories.nodes=[0,3]",
       "the reply port of module 0 and 1 more", 0.8},
      {"topology=crossbar count=1 memories.count=4 load=0.1 request_flits=5 "
       "processors.queue=unbounded",
       "the port of processor 0", 0.5},
      {"topology=crossbar count=2 buffering=input load=1", "head-of-line blocking", 0.75},
      {"topology=crossbar count=2 switching=circuit load=1", "conflicts between requests", 0.75},
      {"topology=crossbar count=1 buffer=2 link_delay=4 credit_delay=4 load=1",
       "the credit loop of the port of module 0", 1},
      {"count=2 pattern=bit-complement load=1 outstanding=2 replies=true latency=17",
       "too few outstanding requests", 0.1},
      {"count=2 pattern=bit-complement think=18", "the time between requests", 1.0 / 20},
      {R"(topology=crossbar count=1 memories.count=2 switching=circuit program=[{name="p",states=[)"
       R"({name="a",reference=1,module=0,next="b"},{name="b",reference=19,module=1,next="a"}]}])",
       "the port of processor 0", 1},
  }));
  INFO(settings);
  const auto [found, share] = limit_of(simulate(scenario_of("count=16 " + settings)));
  CHECK(found == name);
  CHECK(share == Approx(busy).epsilon(0.02));
}

TEST_CASE("A network that is still filling does not count as blocked") {
  const Outcome outcome =
      simulate(scenario_of("topology=mesh count=256 load=0.01 warmup=0 length=60"));
  REQUIRE(outcome.value_of({Quantity::acceptance}) < 0.9);
  CHECK_THAT(limit_of(outcome).first, Contains("the link from node 7 to node 8"));
}

TEST_CASE("The busy share of the busiest link is what observing the links measures") {
  const std::string topology =
      GENERATE("topology=mesh pattern=transpose", "topology=clos radix=4 path_choice=hash",
               "topology=fat-tree failed_links=2", "topology=torus up_down=true path_choice=first");
  Scenario scenario =
      scenario_of("count=16 load=0.1 processors.queue=unbounded length=5000 " + topology);
  const double calculated = limit_of(simulate(scenario)).second;
  scenario.observe.links = true;
  double measured = 0;
  for (const auto& [measure, found] : simulate(scenario).estimates) {
    measured =
        std::max(measured, measure.quantity == Quantity::link_utilization ? found->value : 0);
  }
  CHECK(calculated == Approx(measured).epsilon(0.03));
}

TEST_CASE("Where switches adapt, the busiest link is measured or marked as an estimate") {
  // The link of one slot is free in every other cycle at most, so the other carries the rest.
  const std::string settings =
      R"(topology=graph count=4 links=[["p0..3","a"],["m0..3","b"],["a","b",1,1],["a","b"]] )"
      "path_choice=adaptive load=0.28 processors.queue=unbounded length=5000";
  CHECK_THAT(limit_of(simulate(scenario_of(settings))).first, Contains("under an even spread"));
  const auto [name, busy] = limit_of(simulate(scenario_of(settings + " observe.links=true")));
  CHECK(name == "link 1 from switch a to switch b");
  CHECK(busy > 4 * 0.28 - 0.5);
}

TEST_CASE("A machine's bottleneck is its busiest bank") {
  const auto [name, busy] = limit_of(simulate(scenario_of(
      R"(population=1 bank=[{name="a",count=1,service=1},{name="b",count=1,service=3}])")));
  CHECK(name == "bank b");
  CHECK(busy == Approx(0.75).epsilon(0.01));
}

TEST_CASE_METHOD(Sandbox, "Tables, CSV, solve and traces all name the bottleneck") {
  const std::string hot = set_options("count=16 pattern=hot-spot fraction=0.2 module=3");
  CHECK_THAT(run("crosspoint run --tables --set 'sweep.processors.load=[0.05,0.1]' " + hot).out,
             Contains("At load 0.05 to 0.1 the limit is module 3 (20% to 40% busy)."));
  CHECK_THAT(run("crosspoint run --format csv --set processors.load=0.1 " + hot).out,
             Contains(",bottleneck[module 3],simulation,0."));
  const std::string mesh = set_options("topology=mesh count=64 load=0.25");
  CHECK_THAT(run("crosspoint solve --models busiest-link" + mesh).out,
             Contains("the link from node 3 to node 4 and 31 more (50% busy by busiest-link)"));
  CHECK_THAT(run("crosspoint solve" + mesh).out,
             Contains("31 more (50% busy by queueing-network)"));
  write("t.csv", "0,0,1\n1,1,1\n2,0,1\n3,1,0\n");
  CHECK_THAT(run("crosspoint run " + set_options("count=2 pattern=trace file=t.csv")).out,
             Contains("The limit is module 1"));
}

TEST_CASE_METHOD(Sandbox, "The table says where the busy shares are only estimates") {
  const auto [settings, is_estimated] = GENERATE(table<std::string, bool>({
      {"count=16 load=0.3 processors.queue=unbounded", false},
      {"count=16 load=1 processors.queue=unbounded", true},
      {"count=16 load=0.3 switch=unbuffered", true},
      {"count=16 load=0.3 outstanding=1", true},
      {R"(population=1 bank=[{name="a",count=1,service=1}])", false},
  }));
  INFO(settings);
  const std::string table = run("crosspoint run --models none " + set_options(settings)).out;
  CHECK_THAT(table, Contains("The limit is"));
  CHECK(occurrences("these shares are estimated", table) == (is_estimated ? 1 : 0));
}

TEST_CASE_METHOD(Sandbox, "The table shows the busiest links, and CSV keeps them all") {
  const std::string command =
      "crosspoint run --models none " +
      set_options("count=64 load=0.05 pattern=hot-spot fraction=0.1 module=9 observe.links=true");
  const std::string table = run(command).out;
  CHECK(occurrences("utilization_link_", table) == 8);
  CHECK(table.find("utilization_link_") == table.find("utilization_link_6_9 "));
  CHECK(occurrences("utilization_link_", run(command + " --format csv").out) == 384);
  CHECK(occurrences("utilization_link_", run(command + " --measures all").out) == 384);
}

}  // namespace
}  // namespace crosspoint::bottlenecks
