// What docs/reference/limits.md states.
#include <nlohmann/json.hpp>

#include "campaign/runner.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

TEST_CASE_METHOD(Sandbox, "Input past a limit is refused with that limit") {
  const std::string matrix = set_options("count=2 load=1 pattern=matrix file=f");
  const std::string open = set_options("timing=asynchronous topology=crossbar count=2");
  const auto [preparation, arguments, message] =
      GENERATE_COPY(table<std::string, std::string, std::string>({
          {"yes '# x' | head -c 5M > f", "f", "larger than the limit of 4 MiB"},
          {"yes 1,1 | head -c 1M > f && truncate -s 513M f", matrix, "limit of 512 MiB"},
          {"yes 1, | tr -d '\\n' | head -c 5M > f", set_options("count=2 pattern=trace file=f"),
           "a line is larger"},
          {"(echo; yes \"'a,'.\" | head -200000 | tr -d '\\n'; echo b=1) > f", "f",
           "f:2: this key is nested past the limit of 16"},
          {"(printf a=; yes [ | head -100000) > f", "f", "maximum nested value depth of 256"},
          {"(echo 'sweep.run.seed=['; seq -s, 100001; echo ]) > f", "f", "more than 100000 values"},
          {"true",
           set_options("count=2 load=1 sweep.run.seed={from=1,to=1000,step=1} "
                       "sweep.network.buffer={from=1,to=101,step=1}"),
           "past 100000 points"},
          {"true",
           set_options("count=16384 topology=crossbar load=1 observe.processors=true "
                       "replications=1000 sweep.run.seed={from=1,to=1e5,step=1}"),
           "GB of memory"},
          {"true", set_options("count=131072 load=1"), "from 1 to 65536"},
          {"true", set_options("count=2 load=nan"), "processors.load = nan is not allowed"},
          {"true", set_options("count=2 load=1 buffer=inf"), "network.buffer = inf is not allowed"},
          {"true", open + set_options("load=1e-12"), "10^9 times their service"},
          {"true", open + set_options("load=1 memories.queue=0 retry=1e-9"),
           "1/10,000 of the longest service"},
          {"true", set_options("count=2 load=1e-12"), "too small to draw"},
      }));
  const auto result = run(preparation + "; crosspoint run " + arguments);
  CHECK(result.exit_code == 2);
  CHECK_THAT(result.err, Contains(message));
}

TEST_CASE("Dots in text and comments are no nesting") {
  const std::string dots(40, '.');
  const Study study =
      parse_study("# it's " + dots + "\ntitle = \"\"\"\n\"" + dots + std::string(4, '"'), {},
                  overrides_of("count=2 load=1"));
  CHECK(study.title == '"' + dots + '"');
}

TEST_CASE_METHOD(Sandbox, "A dry run resolves the points, and neither simulates nor stores") {
  const std::string command =
      "crosspoint run --dry-run -o r.h5" +
      set_options(
          "count=65536 load=0.5 run.length=1e9 replications=1 sweep.network.buffer=[4,100]");
  const auto rows = nlohmann::json::parse(run(command + " --format json").out);
  REQUIRE(rows.size() == 2);
  CHECK_THAT(rows[0]["engine"], Contains("vector"));
  CHECK_THAT(rows[0]["models"], Contains("decomposition"));
  // 16 stages of 65,536 queues, each with 9 vectors of 64 bytes, and some 45 vectors for the
  // terminals at each port.
  CHECK(rows[0]["memory_bytes"].get<double>() == Approx((16 * 9 + 45) * 65536.0 * 64).epsilon(0.3));
  // Deep buffers are lists, which take memory only for the packets in them.
  CHECK(rows[1]["memory_bytes"].get<double>() < 16 * 65536.0 * 100 * 64 / 4);
  CHECK_THAT(rows[1]["settings"],
             Contains("network.buffer = 100") && Contains("network.switch = \"blocking\""));
  CHECK_THAT(run(command).out,
             Contains("point 1\n  network.buffer = 100\n  engine: vector") && Contains("2 points"));
  CHECK(files().empty());
}

TEST_CASE("Points share the memory, and one that cannot have enough is refused") {
  const Study study =
      parse_study("", {}, overrides_of("count=65536 sweep.processors.load=[0.1,0.2,0.3]"));
  CHECK(footprint_of(study, {.threads = 8, .memory = 1e12}).workers == 3);
  CHECK(footprint_of(study, {.threads = 8, .memory = 1.8e9}).workers == 2);
  CHECK_THROWS_WITH(check_plan(study, {.memory = 5e8}), Contains("there are 500 MB"));
}

TEST_CASE("A run ends with its cause before it fills the memory or spins for ever") {
  CHECK_THROWS_WITH(simulate(scenario_of("count=8 load=1 pattern=hot-spot fraction=1 buffer=65536"),
                             {.memory = 1e6}),
                    Contains("the queues have filled"));
  CHECK_THROWS_WITH(
      simulate(scenario_of("timing=asynchronous topology=crossbar count=1 think=1 memories.count=2 "
                           "service=[1,1e12] pattern=hot-spot fraction=1")),
      Contains("too far apart"));
}

TEST_CASE_METHOD(Sandbox, "A trace's idle cycles are passed over, and count all the same") {
  write("t.csv", "cycle,processor,module\n0,0,1\n900000000,0,1\n900000000,1,1\n");
  const std::string command = "crosspoint run --format csv --models none" +
                              set_options(
                                  "count=2 topology=crossbar switching=circuit outstanding=1 "
                                  "pattern=trace file=t.csv replications=2");
  CHECK_THAT(run(command).out, Contains("completion_time,simulation,900000002,") &&
                                   Contains("delay,simulation,1.33333"));

  // A timeline needs every cycle, so it runs them all.
  write("t.csv", "cycle,processor,module\n5,0,1\n70,0,1\n70,1,1\n71,1,0\n300,0,0\n");
  const std::string packets =
      "crosspoint run --format csv --models none --measures "
      "throughput,delay,processor_utilization,completion_time" +
      set_options("count=2 outstanding=1 buffer=1 credit_delay=9 pattern=trace file=t.csv");
  CHECK_THAT(run(packets).out,
             Contains("delay") && Catch::Equals(run(packets + set_options("timeline=400")).out));
}

TEST_CASE_METHOD(Sandbox, "Neither the locale nor spaces and accents in paths change a number") {
  const std::string expected =
      run("crosspoint run \"$examples/matrix.toml\" --format csv --set run.length=100").out;
  const auto result =
      run("export ASAN_OPTIONS=detect_leaks=0 && "  // The C library leaks its copy of LOCPATH.
          "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 && export LOCPATH=$PWD LC_ALL=de_DE.UTF-8 && "
          "test $(locale decimal_point) = , && mkdir 'mes études' && cp \"$examples\"/matrix.* "
          "'mes études' && "
          "crosspoint run 'mes études/matrix.toml' --set run.length=100 -o 'mes études/é 1.h5' "
          ">/dev/null && "
          "crosspoint show 'mes études/é 1.h5' --format csv");
  CHECK(result.exit_code == 0);
  CHECK(result.out == expected);
}

TEST_CASE_METHOD(Sandbox, "A model whose arithmetic overflows gives no number") {
  const auto result =
      run("crosspoint solve --format csv" +
          set_options("count=4 switching=circuit outstanding=1 pattern=shuffle load=1e-300"));
  CHECK_THAT(result.out, Contains("repeating-multistage") && !Contains("inf") && !Contains("nan"));
}

}  // namespace
}  // namespace crosspoint
