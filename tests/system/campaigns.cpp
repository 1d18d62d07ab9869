// Stopping, resuming, extending and spreading a campaign, as its user would.
#include <catch2/catch.hpp>

#include "support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string base =
    "crosspoint run --format csv --threads 1" + set_options("count=16 queue=unbounded");

/// How many points a verbose log says were worked on.
std::size_t points_in(const std::string& log) {
  std::size_t count = 0;
  for (auto at = log.find("debug: point"); at != std::string::npos;
       at = log.find("debug: point", at + 1)) {
    ++count;
  }
  return count;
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

/// Open MPI listens on every interface, so the ranks get a network of their own with only loopback.
std::string on_three_ranks(const Sandbox& sandbox, const std::string& programs) {
  sandbox.write("job.sh",
                "ip link set lo up && exec mpirun --allow-run-as-root --oversubscribe --mca pml "
                "ob1 --mca btl self,vader "
                "--mca plm isolated --mca btl_vader_single_copy_mechanism none " +
                    programs);
  return "unshare --net --map-root-user sh job.sh";
}

TEST_CASE_METHOD(Sandbox, "Three ranks give the digits and the file of one process", "[long]") {
  const std::string command =
      base + set_options("sweep.processors.load={from=0.02,to=0.8,step=0.02}");
  const auto spread = run(on_three_ranks(*this, "-n 3 " + command + " -v -o three.h5"));
  REQUIRE(spread.exit_code == 0);
  CHECK_THAT(spread.err, Contains("rank 1 has done") && Contains("rank 2 has done") &&
                             !Contains("done 0 points"));
  CHECK(spread.out == run(command + " -o one.h5").out);
  CHECK(read("three.h5") == read("one.h5"));
}

TEST_CASE_METHOD(Sandbox, "Ranks that disagree, or have bad input, stop with one message",
                 "[long]") {
  const std::string command = base + set_options("load=0.5");
  const auto unlike =
      run(on_three_ranks(*this, "-n 2 " + command + " : -n 1 " + command + set_options("seed=2")));
  CHECK(unlike.exit_code == 2);
  CHECK_THAT(unlike.err, Contains("rank 2 cannot take part"));
  const auto bad = run(on_three_ranks(*this, "-n 3 crosspoint run absent.toml"));
  CHECK(bad.exit_code == 2);
  CHECK(bad.err.find("absent.toml") == bad.err.rfind("absent.toml"));
}

TEST_CASE_METHOD(Sandbox, "The manual's example loads a results file into pandas", "[long]") {
  REQUIRE(run("crosspoint run -o results.h5" +
              set_options("count=2 pattern=shuffle sweep.processors.load=[1]"))
              .exit_code == 0);
  const auto result = run("sed -n '/^```python/,/^```$/{/```/!p}' '" CROSSPOINT_SOURCE_DIR
                          "/docs/results.md' | /usr/bin/python3");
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
