// Stopping, resuming and extending a campaign, as its user would.
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string base =
    "crosspoint run --format csv --threads 1" + set_options("count=16 queue=unbounded");

/// How many points a verbose log says were worked on.
std::size_t points_in(const std::string& log) {
  return occurrences("debug: point", log);
}

/// Its first point is done at once, and its second never.
const std::string endless =
    base + " -o r.h5" + set_options("load=0.5 sweep.run.length=[10,1000000000]");

TEST_CASE_METHOD(Sandbox, "A signal stores what is done, and exits with 130") {
  const std::string signal = GENERATE("INT", "TERM");
  const auto result =
      run("mkfifo log; " + endless + " -v 2>log & exec 3<log; read -r line <&3; kill -" + signal +
          " $!; wait $!");
  CHECK(result.exit_code == 130);
  CHECK(files() == std::vector<std::string>{"log", "r.h5"});
  const auto shown = run("crosspoint show r.h5");
  CHECK(shown.exit_code == 0);
  CHECK_THAT(shown.err, Contains("1 of 2 points are not done yet"));

  const std::string finite = base + set_options("load=0.5 sweep.run.length=[10,20]");
  const auto resumed = run(finite + " -v -o r.h5");
  CHECK(points_in(resumed.err) == 1);
  CHECK(resumed.out == run(finite).out);
}

TEST_CASE_METHOD(Sandbox, "A second SIGINT ends a run that cannot act on the first") {
  // Nobody reads the log after its first line, so the run blocks in writing it.
  const std::string many =
      set_options("run.length=10 sweep.processors.load={from=0.001,to=0.5,step=0.001}");
  const auto result = run("mkfifo log; " + base + many +
                          " -v -o r.h5 2>log & exec 3<log; read -r line <&3; "
                          "while sleep 1 && kill -INT $!; do :; done; wait $!");
  CHECK(result.exit_code == 130);
}

TEST_CASE_METHOD(Sandbox, "A snapshot outlives SIGKILL, and a second writer is refused meanwhile") {
  const auto second = run(endless +
                          " & until [ -e r.h5 ] || ! kill -0 $!; do sleep 0.1; done; crosspoint "
                          "show r.h5 >/dev/null && " +
                          endless + " --overwrite; code=$?; kill -KILL $!; wait; exit $code");
  CHECK(second.exit_code == 2);
  CHECK_THAT(second.err, Contains("another process is writing"));
  CHECK(points_in(
            run(base + " -v -o r.h5" + set_options("load=0.5 sweep.run.length=[10,20]")).err) == 1);
  CHECK(files() == std::vector<std::string>{"r.h5"});
}

TEST_CASE_METHOD(Sandbox,
                 "An extended study reuses what it can, and has the digits of a fresh one") {
  const std::string loads = set_options("sweep.processors.load=[0.2,0.6]");
  REQUIRE(run(base + loads + " -o r.h5 --models decomposition").exit_code == 0);
  const auto [change, worked_on] = GENERATE(table<std::string, std::size_t>({
      {"", 0},
      {"sweep.processors.load=[0.1,0.6,0.2]", 1},
      {"sweep.network.buffer=[2,4]", 2},
      {"precision=0.003", 2},
      {"budget=5000000", 0},
      {"tolerance=0.001", 2},
      {"replications=24", 2},
      {"sweep.run.replications=[4,16,24]", 4},
  }));
  const std::string command = base + loads + set_options(change) + " --models decomposition";
  const auto extended = run(command + " -v -o r.h5");
  INFO(change);
  CHECK(points_in(extended.err) == worked_on);
  CHECK(extended.out == run(command + " -o fresh.h5").out);
  CHECK(run("crosspoint show --format csv r.h5").out == extended.out);
  CHECK(run(base + loads + set_options(change) + " -o r.h5").out ==
        run(base + loads + set_options(change)).out);
}

TEST_CASE_METHOD(Sandbox, "A tighter precision runs only the points that have not reached it") {
  // At full load a conflict-free permutation has no variance at all.
  const std::string command =
      "crosspoint run --format csv" +
      set_options(R"(count=2 load=1 sweep.traffic.pattern=["uniform","shuffle"])");
  REQUIRE(run(command + " -o r.h5").exit_code == 0);
  const auto tighter = run(command + " -v -o r.h5" + set_options("precision=0.002"));
  CHECK(points_in(tighter.err) == 1);
  CHECK(tighter.out == run(command + set_options("precision=0.002")).out);
  CHECK(run(command + " -o r.h5").out == tighter.out);
}

TEST_CASE_METHOD(Sandbox, "A larger budget runs again the points that had used theirs up") {
  const std::string command = base + set_options("load=0.65");
  CHECK_THAT(run(command + " -o r.h5" + set_options("budget=1500")).out, Contains("imprecise"));
  CHECK(run(command + " -o r.h5").out == run(command).out);
}

TEST_CASE_METHOD(Sandbox, "More replications replace stored points, and fewer keep them") {
  const auto with = [](const std::string& replications, const std::string& loads) {
    return base + set_options("replications=" + replications + " sweep.processors.load=" + loads);
  };
  REQUIRE(run(with("4", "[0.2]") + " -o r.h5").exit_code == 0);
  const std::string eight = run(with("8", "[0.2]")).out;
  CHECK(run(with("8", "[0.2]") + " -o r.h5").out == eight);

  const auto fewer = run(with("4", "[0.2,0.3]") + " -v -o r.h5");
  CHECK(points_in(fewer.err) == 1);
  CHECK_THAT(fewer.out, Catch::StartsWith(eight));
  CHECK_THAT(fewer.err, Contains("1 of 2 points keep more replications"));
  CHECK_THAT(run("crosspoint show r.h5").out, Contains("over 4 or 8 replications"));

  const auto alike = run(with("8", "[0.2,0.3]") + " -v -o r.h5");
  CHECK(points_in(alike.err) == 1);
  CHECK(alike.out == run(with("8", "[0.2,0.3]")).out);
}

TEST_CASE_METHOD(Sandbox, "A point that is named by its replications has just that many") {
  const std::string command = base + set_options("load=0.2");
  REQUIRE(run(command + " -o r.h5" + set_options("replications=8")).exit_code == 0);
  CHECK_THAT(run(command + " -o r.h5" + set_options("sweep.run.replications=[4,6]")).err,
             Contains("run.replications is 8 there and 4 here"));
  const std::string swept = command + set_options("sweep.run.replications=[4,12]");
  CHECK(run(swept + " -o r.h5").out == run(swept).out);
  CHECK_THAT(run(command + " -o r.h5" + set_options("replications=12")).err,
             Contains("run.replications is 4 there and 12 here"));
}

TEST_CASE_METHOD(Sandbox, "A file of another scenario is refused with the keys that differ") {
  const std::string command = base + " -o r.h5" + set_options("run.length=50");
  REQUIRE(run(command + set_options("buffer=2 sweep.processors.load=[0.2,0.3]")).exit_code == 0);
  const std::string bytes = read("r.h5");
  const auto [change, causes] = GENERATE(table<std::string, std::string>({
      {"buffer=2 sweep.processors.load=[0.2,0.4]", "(processors.load is 0.3 there and 0.2 here)"},
      {"buffer=3 replications=4 sweep.processors.load=[0.3,0.2]",
       "(network.buffer is 2 there and 3 here)"},
      {"seed=5 load=0.2",
       "(network.buffer is 2 there and the default here; run.seed is the default there and 5 "
       "here)"},
  }));
  const auto refused = run(command + set_options(change));
  CHECK(refused.exit_code == 2);
  CHECK_THAT(refused.err, Contains(causes));
  CHECK(read("r.h5") == bytes);
}

TEST_CASE_METHOD(Sandbox, "A failed point is recorded, the others run, and it is tried again") {
  // Without its helper beside it, the program cannot run SimGrid.
  const std::string options = " run --format csv --engine simgrid -o r.h5" +
                              set_options(
                                  "topology=crossbar timing=asynchronous count=2 run.length=50 "
                                  "replications=2 sweep.processors.load=[0.2,0.4]");
  const auto failed = run("cp \"$(command -v crosspoint)\" alone && ./alone" + options);
  CHECK(failed.exit_code == 1);
  CHECK_THAT(failed.err, Contains("2 of 2 points failed") && Contains("crosspoint-simgrid"));
  CHECK_THAT(run("crosspoint show --format csv r.h5").out,
             Contains("0.2,failed,throughput,simulation") &&
                 Contains("0.4,solved,throughput,finite-queue,0.4"));
  const auto retried = run("crosspoint" + options);
  CHECK(retried.exit_code == 0);
  CHECK_THAT(retried.out, !Contains("failed"));
}

TEST_CASE_METHOD(Sandbox, "A point whose longer run fails keeps its results and their warnings") {
  const std::string options = " run --format csv --engine simgrid -o r.h5" +
                              set_options("topology=crossbar timing=asynchronous count=2 load=0.4");
  const auto first = run("crosspoint" + options + set_options("replications=2 budget=200"));
  REQUIRE_THAT(first.err, Contains("run.budget"));
  const auto failed = run("cp \"$(command -v crosspoint)\" alone && ./alone" + options);
  CHECK(failed.exit_code == 1);
  CHECK(failed.out == first.out);
  CHECK_THAT(failed.err, Contains(first.err) && Contains("simulation failed"));
}

/// tests/data/version-0.1.0 holds a study, and what that release stored and printed for it.
TEST_CASE_METHOD(Sandbox, "Points of an older version stay, flagged, until they are recomputed") {
  REQUIRE(run("cp \"$source\"/tests/data/version-0.1.0/* .").exit_code == 0);
  CHECK(run("crosspoint show results.h5 --format csv").out == read("printed.csv"));
  for (const std::string command : {"show", "compare", "report"}) {
    CHECK_THAT(run("crosspoint " + command + " results.h5").err,
               Contains("2 of 2 points are outdated: version 0.1.0 made them"));
  }

  write("study.toml", read("study.toml") + "[[case]]\nname = 'new'\nnetwork = { buffer = 3 }\n");
  const std::string command = "crosspoint run study.toml --format csv";
  const std::string stored = " -v -o results.h5";
  const std::string simulated = " | grep ,simulation,";
  const std::string resume = command + stored + simulated;
  for (int again = 0; again < 2; ++again) {
    const auto resumed = run(resume);
    CHECK_THAT(resumed.out, Catch::StartsWith(run("cat printed.csv" + simulated).out));
    CHECK(occurrences("2 of 3 points are outdated", resumed.err) == 1);
  }

  const auto recomputed = run(command + stored + " --recompute");
  CHECK(points_in(recomputed.err) == 2);
  CHECK(recomputed.out == run(command).out);
  CHECK_THAT(recomputed.err + run("crosspoint show results.h5").err, !Contains("outdated"));
}

TEST_CASE_METHOD(Sandbox, "A file of an older version takes more replications") {
  REQUIRE(run("cp \"$source\"/tests/data/version-0.1.0/* .").exit_code == 0);
  const std::string command =
      "crosspoint run study.toml --format csv" + set_options("replications=6");
  const auto extended = run(command + " -o results.h5");
  CHECK(extended.out == run(command).out);
  CHECK_THAT(extended.err, !Contains("outdated"));
}

TEST_CASE_METHOD(Sandbox, "The manual's example loads a results file into pandas", "[long]") {
  REQUIRE(run("crosspoint run -o results.h5" +
              set_options("count=2 pattern=shuffle sweep.processors.load=[1]"))
              .exit_code == 0);
  const auto result = run("sed -n '/^```python/,/^```$/{/```/!p}' '" CROSSPOINT_SOURCE_DIR
                          "/docs/reference/results.md' | /usr/bin/python3");
  CHECK(result.err.empty());
  CHECK_THAT(result.out, Contains("simulation") && Contains("decomposition") && Contains("1.0"));
}

TEST_CASE_METHOD(Sandbox, "The published figures reproduce as far as they should", "[long]") {
  const auto result = run("crosspoint reproduce --format csv");
  CHECK(result.exit_code == 0);
  CHECK_THAT(result.out,
             Contains("does not win at every load") && Contains(",misprinted,misprinted,"));
}

TEST_CASE_METHOD(Sandbox, "A figure that should reproduce and does not fails the command") {
  // One unbuffered 2x2 switch at full load accepts 3/4.
  const auto [fields, exit_code] = GENERATE(table<std::string, int>({
      {"printed = '0.75'", 0},
      {"printed = '0.76'", 3},
      {"printed = '< 0.7'", 3},
      {"printed = '0.57'\nmark = 'misprinted'\ncorrected = '0.75'\nreason = 'Swapped.'", 0},
      {"printed = '0.57'\nmark = 'misprinted'\ncorrected = '0.55'\nreason = 'Swapped.'", 3},
      {"printed = '0.57'\nmark = 'not reproduced'", 2},
  }));
  write("f.toml",
        "[[figure]]\nmodel = 'unbuffered'\nmeasure = 'acceptance'\n"
        "set = ['network.switch=unbuffered', 'processors.count=2', 'processors.load=1']\n" +
            fields);
  INFO(fields);
  CHECK(run("crosspoint reproduce f.toml").exit_code == exit_code);
}

}  // namespace
}  // namespace crosspoint
