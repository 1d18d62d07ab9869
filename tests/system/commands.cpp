#include <nlohmann/json.hpp>
#include <sstream>

#include "report/text/text_grid.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using nlohmann::json;

const std::string small =
    set_options("count=8 queue=unbounded sweep.processors.load=[0.2,0.5,0.95]");

std::size_t widest_line(const std::string& text) {
  std::size_t widest = 0;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    widest = std::max(widest, display_width(line));
  }
  return widest;
}

TEST_CASE_METHOD(Sandbox, "The headline study finds where the switches saturate", "[long]") {
  const auto result = run("crosspoint run \"$examples/switches.toml\" -o r.h5 --format json");
  REQUIRE(result.exit_code == 0);
  std::map<std::tuple<std::string, double, std::string, std::string>, json> rows;
  for (const json& row : json::parse(result.out)) {
    rows[{row["network.switch"], row["processors.load"], row["measure"], row["source"]}] = row;
  }
  for (const auto& [kind, capacity] : std::map<std::string, double>{
           {"blocking", 0.665}, {"rotating", 0.718}, {"turn-back", 0.753}}) {
    for (int tenths = 1; tenths <= 8; ++tenths) {
      const double load = tenths / 10.0;
      const json& row = rows.at({kind, load, "throughput", "simulation"});
      CHECK(row["status"] == (load > capacity ? "saturated" : "converged"));
      CHECK(row["value"].get<double>() == Approx(std::min(load, capacity)).epsilon(0.01));
    }
  }
  CHECK(rows.at({"rotating", 0.3, "delay", "rotating"})["verdict"] == "within");
  CHECK(rows.at({"rotating", 0.7, "delay", "rotating"})["verdict"] == "outside");
  CHECK(rows.at({"rotating", 0.8, "throughput", "rotating"})["verdict"] == "outside");
  CHECK(rows.at({"rotating", 0.8, "delay", "simulation"})["value"].is_null());

  const std::string overview = run("crosspoint show r.h5").out;
  CHECK(occurrences("\n", overview) <= 45);
  CHECK(occurrences(" tie in ", overview) == 1);
  CHECK(overview.find("0.66 for blocking, 0.72 for rotating and 0.75 for turn-back") <
        overview.find("delay (cycles)"));
  CHECK(occurrences("\njoint-switch", overview) == 1);
  CHECK_THAT(run("crosspoint show r.h5 --tables").out, Contains("0.8000 +11.3% outside"));
}

TEST_CASE_METHOD(Sandbox, "Every example runs, and its table fits a terminal", "[long]") {
  const json examples = json::parse(run("crosspoint list examples --format json").out);
  REQUIRE(examples.size() >= 5);
  for (const json& example : examples) {
    const auto result = run("crosspoint run --example " + example["name"].dump());
    INFO(example["name"]);
    CHECK(result.exit_code == 0);
    CHECK(occurrences("\n", result.err) == occurrences(" read as ", result.err));
    CHECK_THAT(result.out, StartsWith(example["description"]) && Contains(" ± "));
    CHECK(widest_line(result.out) <= 100);
  }
}

TEST_CASE_METHOD(Sandbox, "Threads and engines change no digit") {
  const std::string study =
      GENERATE(as<std::string>{}, small, set_options("count=8 load=0.6 replications=40"));
  const std::string command = "crosspoint run --format csv" + study;
  const auto expected = run(command + " --threads 1");
  REQUIRE(expected.exit_code == 0);
  CHECK(run(command + " --threads 5").out == expected.out);
  CHECK(run(command + " --threads 2 --engine plain").out == expected.out);
  CHECK(run(command + " --set run.seed=2").out != expected.out);
}

TEST_CASE_METHOD(Sandbox,
                 "CSV has the fixed columns, and --measures and --models choose its rows") {
  const auto result =
      run("crosspoint solve --format csv --measures throughput --models decomposition" +
          set_options("count=2 buffer=1 admission=same-cycle sweep.processors.load=[1]"));
  CHECK(result.out ==
        "point,case,processors.load,status,measure,source,value,half_width,error,error_half_width,"
        "verdict\n0,,1,solved,throughput,decomposition,0.75,,,,\n");
}

TEST_CASE_METHOD(Sandbox, "trace prints each packet's moves, refusals and delivery") {
  write("t.csv", "cycle,processor,module\n0,0,1\n0,1,1\n");
  const auto result = run("crosspoint trace" +
                          set_options("count=2 topology=crossbar switching=circuit outstanding=1 "
                                      "arbiter=fixed-priority pattern=trace file=t.csv"));
  CHECK(result.out ==
        "cycle,event,request,processor,module,class,direction,stage,line,delay\n"
        "0,generated,0,0,1,1,request,,,\n"
        "0,generated,1,1,1,1,request,,,\n"
        "0,refused,1,1,1,1,request,1,1,\n"
        "0,moved,0,0,1,1,request,1,1,\n"
        "0,arrived,0,0,1,1,request,,,\n"
        "0,served,0,0,1,1,request,,,\n"
        "0,delivered,0,0,1,1,request,,,1\n"
        "1,moved,1,1,1,1,request,1,1,\n"
        "1,arrived,1,1,1,1,request,,,\n"
        "1,served,1,1,1,1,request,,,\n"
        "1,delivered,1,1,1,1,request,,,2\n");
  CHECK_THAT(run("crosspoint trace" + small).err, Contains("--point, from 0 to 2"));
  CHECK(run("crosspoint trace --point 2 --cycles 5" + small).exit_code == 0);
}

TEST_CASE_METHOD(Sandbox, "The shipped trace is what its program records") {
  CHECK(run("'" CROSSPOINT_RECORDER "' > fft.csv && cmp fft.csv \"$examples/fft.csv\"").exit_code ==
        0);
}

TEST_CASE_METHOD(Sandbox, "Unlike networks are set side by side with their cost") {
  const auto result = run("crosspoint solve \"$examples/core-to-bank.toml\"");
  CHECK_THAT(result.out,
             Contains("hardware cost") && Contains("radix-4 butterfly  128          32"));
}

TEST_CASE_METHOD(Sandbox, "show prints what run printed") {
  const std::string format = GENERATE(" --format table", " --format csv", " --format json");
  const auto first = run("crosspoint run -o r.h5" + small + format);
  REQUIRE(first.exit_code == 0);
  CHECK(run("crosspoint show r.h5" + format).out == first.out);
}

TEST_CASE_METHOD(Sandbox, "A file of another scenario is replaced only when asked") {
  const std::string command = "crosspoint run -o r.h5" + set_options("count=4");
  REQUIRE(run(command + set_options("load=0.5")).exit_code == 0);
  const std::string stored = read("r.h5");
  CHECK(run(command + set_options("load=0.5")).exit_code == 0);

  const auto refused = run(command + set_options("load=0.6"));
  CHECK(refused.exit_code == 2);
  CHECK(refused.out.empty());
  CHECK_THAT(refused.err, Contains("another scenario") && Contains("--overwrite"));
  CHECK(read("r.h5") == stored);

  CHECK(run(command + " --overwrite" + set_options("load=0.6")).exit_code == 0);
  CHECK(read("r.h5") != stored);
  CHECK(files() == std::vector<std::string>{"r.h5"});
}

TEST_CASE_METHOD(Sandbox, "A failed write keeps the old file and still prints the results") {
  const std::string command =
      "crosspoint run --overwrite -o r.h5" + set_options("count=4 load=0.5");
  write("r.h5", "precious");
  const auto result = run("ulimit -f 8; " + command);
  CHECK(result.exit_code == 1);
  CHECK_THAT(result.err, Contains("not stored"));
  CHECK_THAT(result.out, Contains("throughput"));
  CHECK(read("r.h5") == "precious");
  CHECK(files() == std::vector<std::string>{"r.h5"});
}

TEST_CASE_METHOD(Sandbox, "A check fails exactly when a verdict is not within") {
  CHECK(run("crosspoint run --check" + set_options("count=8 load=0.2")).exit_code == 0);
  const auto result = run("crosspoint run --check -o r.h5" + set_options("count=64 load=1"));
  CHECK(result.exit_code == 3);
  CHECK_THAT(result.err, Contains("decomposition is outside on throughput"));
  CHECK(run("crosspoint show r.h5 --check").exit_code == 3);
}

TEST_CASE_METHOD(Sandbox, "Bad input exits with 2 before any work") {
  write("s.toml", "[processors]\ncount = 48\nload = 1\n");
  write("notes.txt", "mine");
  const std::string good = set_options("count=4 load=0.5");
  const auto [arguments, message] = GENERATE_COPY(table<std::string, std::string>({
      {"run s.toml", "s.toml:2: processors.count = 48"},
      {"run absent.toml", "absent.toml: cannot read the file"},
      {"run .", "Is a directory"},
      {"run", "give a scenario file"},
      {"", "a command is needed"},
      {"rnu", "did you mean run?"},
      {"run s.toml s.toml", "takes one argument"},
      {"run --thread 2", "did you mean --threads?"},
      {"run --threads 0" + good, "from 1 to 1024"},
      {"run --format xml" + good, "table, csv or json"},
      {"run --models rotatin" + good, "did you mean rotating?"},
      {"run --models rotating" + good, "fits no point: it needs rotating switches"},
      {"run --models none --check" + good, "no model to check"},
      {"run --measures dealy" + good, "did you mean delay?"},
      {"run --engine vector --set observe.timeline=10" + good, "observe.timeline"},
      {"run -o nowhere/r.h5" + good, "No such file or directory"},
      {"run -o notes.txt" + good, "not a Crosspoint results file"},
      {"solve --check" + good, "--check has no effect"},
      {"solve" + good + set_options("timing=asynchronous topology=bus buses=1") + " --models none",
       "no model to solve"},
      {"show notes.txt", "not a Crosspoint results file"},
      {"run --report notes.txt" + good, "not a report"},
      {"run --report figure.svg" + good, "the name says SVG, but what is written is HTML"},
      {"report r.h5 -o figure.SVG", "`crosspoint draw` writes the network as SVG"},
      {"draw -o figure.png" + good, "name it .svg"},
      {"draw -o notes.txt" + good, "not one of Crosspoint's pictures"},
      {"draw --point 1" + good, "the points are 0 to 0"},
      {"run s.toml --example mesh", "not both"},
      {"run --tables --format csv" + good, "--tables has no effect"},
      {"run --set network.combining=true" + good, R"(did you mean network.switch = "combining"?)"},
      {"run -o a --report ./a" + good, "the same file"},
      {"run --set search.goal=smallest" + good, "only on crosspoint search"},
      {"search --set search.gaol=smallest" + good, "[search] takes search.goal"},
      {"run --set ' search.gaol='" + good, "[search] takes search.goal"},
      {"search --set search.goal=smallest --set search.bounds=delay\\<9" + good,
       "search.key must be given"},
      {"search --set search.goal=largest --set search.bounds=delay=9" + good,
       "such as \"delay <= 12\""},
      {"search --set search.goal=largest --set search.bounds=dealy\\<9" + good,
       "did you mean delay?"},
      {"search --set search.measure=power" + good, "no effect on this search.goal"},
      {"search --models rotating" + good, "does not fit"},
      {"report notes.txt", "not a Crosspoint results file"},
      {"reproduce s.toml", "unknown field processors"},
      {"list colours", "keys, measures"},
  }));
  const auto result = run("crosspoint " + arguments);
  INFO(arguments);
  CHECK(result.exit_code == 2);
  CHECK(result.out.empty());
  CHECK_THAT(result.err, Contains(message));
  CHECK(read("notes.txt") == "mine");
  CHECK(files() == std::vector<std::string>{"notes.txt", "s.toml"});
}

TEST_CASE_METHOD(Sandbox, "The progress bar appears on a terminal only") {
  const std::string command = "crosspoint run" + set_options("count=64 load=0.5 length=30000");
  CHECK(run(command).err.empty());
  CHECK_THAT(run("script -qec \"" + command + "\" /dev/null </dev/null").out,
             Contains("0/1 points"));
}

TEST_CASE_METHOD(Sandbox, "A long point shows its estimate, and an interrupt prints it", "[long]") {
  const std::string command =
      "crosspoint run" +
      set_options("count=16 load=0.25 queue=unbounded precision=0.00001 budget=1000000000");
  write("run.sh", "echo $$ > pid; exec " + command);
  const auto result =
      run("touch log; script -qefc 'sh run.sh' log </dev/null & "
          "until grep -q 'so far' log || ! kill -0 $!; do sleep 0.1; done; kill -INT $(cat pid); "
          "wait $!");
  CHECK(result.exit_code == 130);
  CHECK_THAT(result.out, Contains("point 0: so far throughput 0.2") &&
                             Contains("unfinished point 0: so far throughput 0.2") &&
                             Contains("run.precision asks for ±0.001%"));
}

TEST_CASE_METHOD(Sandbox, "An example is written whole, and replaces nothing unasked") {
  REQUIRE(run("crosspoint example copy -o new/folder && crosspoint example copy -o mine.toml")
              .exit_code == 0);
  const std::string expected = run("crosspoint run --example copy").out;
  CHECK_THAT(expected, Contains(" ± "));
  CHECK(run("crosspoint run new/folder/copy.toml").out == expected);
  CHECK(run("crosspoint run mine.toml").out == expected);

  write("copy-1.trace", "precious");
  CHECK(run("crosspoint example copy -o other.toml").exit_code == 2);
  CHECK(read("copy-1.trace") == "precious");
  CHECK_FALSE(exists(*this / "other.toml"));
  CHECK(run("crosspoint example copy -o other.toml --overwrite").exit_code == 0);
}

TEST_CASE_METHOD(Sandbox, "A point that only lacks a model counts as kept") {
  const std::string command = "crosspoint run -o r.h5" + set_options("count=4");
  REQUIRE(
      run(command + set_options("sweep.processors.load=[0.1,0.2]") + " --models none").exit_code ==
      0);
  CHECK_THAT(
      run(command + set_options("sweep.processors.load=[0.1,0.2,0.3]")).err,
      Contains("already holds 2 of 3 points; at 2 of them only the models are solved again"));
}

TEST_CASE_METHOD(Sandbox, "list, --help and --version answer") {
  const auto listing = run("crosspoint list");
  CHECK_THAT(listing.out, Contains("network.admission") && Contains("delay_p99") &&
                              Contains("persistent-blocking") && Contains("efos") &&
                              Contains("data/examples/switches.toml"));
  CHECK(widest_line(listing.out) <= 100);
  CHECK_THAT(run("crosspoint --help").out, Contains("--threads"));
  CHECK(run("crosspoint --version").out == "crosspoint " CROSSPOINT_VERSION "\n");
}

TEST_CASE_METHOD(Sandbox, "solve recommends a model, warns of poor ones, and skips a costly one") {
  const auto result =
      run("crosspoint solve" + set_options("count=8 sweep.processors.load=[0.1,0.9,1]"));
  CHECK_THAT(result.out, Contains("Recommended: joint-switch"));
  CHECK_THAT(result.err, Contains("decomposition at load 0.9 to 1: it takes queues as"));

  const std::string costly =
      set_options("count=8 load=0.1 switch=rotating buffer=7 run.length=10") +
      " --format csv -o r.h5";
  CHECK_THAT(run("crosspoint run" + costly).out,
             Contains("too-costly,throughput,joint-switch,,,,,\n"));
  const std::string models = "joint-switch,rotating,queueing-network,busiest-link,hardware-cost";
  CHECK_THAT(run("crosspoint run --models " + models + costly).out,
             Contains("solved,throughput,joint-switch"));
}

}  // namespace
}  // namespace crosspoint
