// No table, finding or search may reward a system for leaving requests undone.

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

/// The text with its lines joined again.
std::string unwrapped(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  return text;
}

const std::string arbiters = R"(
measures = ["delay"]
network = { topology = "crossbar", switching = "circuit" }
processors = { count = 8, load = 1, outstanding = 1 }
memories.count = 1
sweep."network.arbiter" = ["random", "fixed-priority"]
)";

/// With one slot that refills a cycle late, a link carries 1/2 at most.
const std::string buffers = R"(
measures = ["delay"]
processors = { count = 2, load = 0.6 }
sweep."network.buffer" = [1, 32]
)";

TEST_CASE("Fixed priority is seen to starve all processors but the first") {
  const std::string system =
      GENERATE("topology=crossbar switching=circuit memories.count=1 outstanding=1",
               "topology=crossbar switching=circuit memories.count=1",
               "pattern=hot-spot fraction=1 switch=unbuffered",
               "topology=butterfly pattern=hot-spot fraction=1 buffering=input",
               "topology=bus buses=1 outstanding=2");
  INFO(system);
  const Outcome outcome = simulate(scenario_of("count=8 load=1 arbiter=fixed-priority " + system));
  CHECK(outcome.estimates.at({Quantity::starvation})->value == 7.0 / 8);
  CHECK_THAT(outcome.warnings.at(0), Contains("87.5% of the processors are starved"));
}

TEST_CASE("Unequal loads are not starvation") {
  const Outcome outcome = simulate(
      scenario_of("count=4 load=[0.5,0.002,0,0.3] queue=unbounded arbiter=fixed-priority"));
  CHECK(outcome.estimates.at({Quantity::starvation})->value == 0);
  CHECK(outcome.warnings.empty());
}

TEST_CASE_METHOD(Sandbox, "A system that loses or starves does not win by its delay") {
  const auto [study, label, sentence] = GENERATE(table<std::string, std::string, std::string>({
      {arbiters, "88% starved", "fixed-priority starves 88% of its processors"},
      {buffers, "% lost", "buffer 1 loses"},
  }));
  write("study.toml", study);
  const std::string table = unwrapped(run("crosspoint run study.toml -o r.h5 --report r.html").out);
  CHECK_THAT(table, Contains(label) && Contains(sentence) && !Contains("lowest delay"));
  CHECK_THAT(read("r.html"), Contains(sentence) && !Contains("has the lowest delay"));
  CHECK_THAT(run("crosspoint compare r.h5").out, Contains("not ranked: the second"));
}

TEST_CASE_METHOD(Sandbox, "Requests that are still under way are not lost") {
  const auto result =
      run("crosspoint run" + set_options("count=4 load=0.3 outstanding=1 replies=true "
                                         "link_delay=10 warmup=0 length=200"));
  CHECK_THAT(result.out, Contains("acceptance") && !Contains("loses"));
}

TEST_CASE_METHOD(Sandbox, "A search for the least delay passes over what loses or starves") {
  write("arbiters.toml", arbiters);
  write("buffers.toml", buffers);
  const std::string least = " --format csv --set search.goal=minimum --set search.measure=delay";
  CHECK_THAT(run("crosspoint search arbiters.toml --set search.key=network.arbiter" + least).out,
             Contains("found,simulation,network.arbiter,random") && Contains("starves 88%"));
  CHECK_THAT(run("crosspoint search arbiters.toml --format csv --set search.key=network.arbiter "
                 "--set search.goal=maximum --set search.measure=power")
                 .out,
             Contains("found,simulation,network.arbiter,random"));
  const std::string search = "crosspoint search buffers.toml --set search.key=network.buffer";
  CHECK_THAT(run(search + least).out,
             Contains("found,simulation,network.buffer,32") && Contains("1 is passed over"));
  CHECK_THAT(run(search + least + " --set 'search.bounds=[\"loss_probability <= 0.5\"]'").out,
             Contains("found,simulation,network.buffer,1,"));
  CHECK_THAT(run(search + " --set search.goal=smallest --set 'search.bounds=[\"delay <= 5\"]'").out,
             Contains("loss_probability") && Contains("it loses"));
}

TEST_CASE_METHOD(Sandbox, "A search does not take an unseen loss for none") {
  write("study.toml", R"(
network = { topology = "crossbar", timing = "asynchronous" }
processors = { count = 1, load = 0.5 }
memories.service = { exponential = 1 }
run.precision = 0.05
[search]
goal = "smallest"
key = "memories.queue"
values = { from = 1, to = 40, step = 1 }
bounds = ["loss_probability <= 1e-9"]
by = ["simulation", "finite-queue"]
)");
  // With L places the loss is 2^-(L + 2), to eight digits, so 28 are needed.
  CHECK_THAT(run("crosspoint search study.toml --format csv").out,
             Contains("undecided,simulation,memories.queue,,") &&
                 Contains("found,finite-queue,memories.queue,28"));
  CHECK_THAT(run("crosspoint search study.toml --format csv --set search.goal=minimum "
                 "--set search.measure=delay")
                 .out,
             Contains("undecided,simulation"));
}

TEST_CASE_METHOD(Sandbox, "A trace loses no request unless the scenario asks for that") {
  std::string trace = "cycle,processor,module\n";
  for (int request = 0; request < 40; ++request) {
    trace += std::to_string(request / 4) + "," + std::to_string(request % 4) + ",0\n";
  }
  write("t.csv", trace);
  const std::string command =
      "crosspoint run --format csv" + set_options("count=4 pattern=trace file=t.csv ");
  // The module serves one request per cycle, after the stages that the first has to cross.
  const auto [system, cycles] =
      GENERATE(table<std::string, std::string>({{"topology=crossbar", "41"},
                                                {"topology=crossbar switching=circuit", "40"},
                                                {"switch=turn-back admission=same-cycle", "42"},
                                                {"topology=bus buses=1", "41"}}));
  INFO(system);
  CHECK_THAT(run(command + set_options(system)).out,
             Contains("completion_time,simulation," + cycles + ","));
  const Result lossy = run(command + set_options(system + " processors.queue=0"));
  CHECK_THAT(lossy.out, Contains("completion_time,simulation,,"));
  CHECK_THAT(lossy.err, Contains("of the trace's requests were lost"));
}

}  // namespace
}  // namespace crosspoint
