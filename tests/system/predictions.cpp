// --predictions, for two processors on a crossbar. They carry 0.4375 at load 0.5, and 0.75 at 1.
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string with_predictions =
    " --models none --predictions mine.csv" +
    set_options(
        "count=2 topology=crossbar switching=circuit sweep.processors.load=[0.5,1] "
        "sweep.network.arbiter=[\"random\",\"round-robin\"]");
const std::string columns =
    " --format csv --measures throughput | cut -d, -f1,5,7,8,12 | grep mine";

TEST_CASE_METHOD(Sandbox, "Predictions are judged, however they were saved") {
  write(
      "mine.csv",
      GENERATE("processors.load,network.arbiter,throughput\n0.5,round-robin,0.4375\n1,random,0.9\n",
               "\xEF\xBB\xBFMy "
               "model;;\r\nArbiter;LOAD;Throughput;\r\nRound_Robin;0,5;43,75%\r\n\r\nrandom;1,0;9E-"
               "1;\r\n",
               ",load,arbiter,throughput,delay\n0,0.50000000000000011,round-robin,0.4375,NA\n1,1,"
               "random,0.9,\n",
               "load arbiter measure value\n0.5 \"round-robin\" throughput 0.4375\n1 random "
               "throughput 0.9\n"));
  CHECK(run("crosspoint run" + with_predictions + columns).out ==
        "1,solved,mine,0.4375,within\n2,solved,mine,0.9,outside\n");
  CHECK(run("crosspoint run --check" + with_predictions).exit_code == 3);
}

TEST_CASE_METHOD(Sandbox, "Changed predictions replace the stored ones") {
  write("mine.csv", "load,arbiter,throughput\n1,random,0.9\n0.5,random,0.1\n");
  REQUIRE(run("crosspoint run -o r.h5" + with_predictions).exit_code == 0);
  write("mine.csv", "load,arbiter,throughput\n1,random,0.75\n1,round-robin,saturated\n");
  REQUIRE(run("crosspoint run -o r.h5" + with_predictions).exit_code == 0);
  CHECK(run("crosspoint show r.h5" + columns).out ==
        "2,solved,mine,0.75,within\n3,saturated,mine,,\n");
}

TEST_CASE_METHOD(Sandbox, "Predictions that are in doubt are refused, with line and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"load,throughput\n1,0.7\n", "mine.csv:1: the header needs a column network.arbiter"},
      {"load,arbiter,speed\n1,random,0.7\n", "no header names a measure"},
      {"load,arbiter,delay,thruput\n",
       "mine.csv:1: unknown measure \"thruput\"; did you mean throughput?"},
      {"load,arbiter,network.buses,delay\n", "does not sweep network.buses"},
      {"load,arbiter,measure\n", "measure and value go together"},
      {"load,arbiter,delay\n", "holds no prediction"},
      {"load,arbiter,delay\n0.7,random,1\n",
       "mine.csv:2: the study has no point with processors.load = 0.7"},
      {"load,arbiter,delay\n1,fair,1\n", "mine.csv:2: network.arbiter = \"fair\" is not allowed"},
      {"load,arbiter,delay\n1,random,1,5\n", "mine.csv:2: this row has 4 cells"},
      {"load,arbiter,delay\n1,random,\"1,500\"\n", "mine.csv:2: \"1,500\" is no prediction"},
      {"load,arbiter,delay\n1,random,-1\n", "mine.csv:2: \"-1\" is no prediction"},
      {"load,arbiter,delay\n1,random,1\n1,random,2\n", "mine.csv:3: an earlier row"},
      {"load,arbiter,source,delay\n1,random,Zo\xEB,1\n", "is not UTF-8"},
      {"load,arbiter,source,delay\n1,random,simulation,1\n", "\"simulation\", which is taken"},
  }));
  write("mine.csv", text);
  const auto result = run("crosspoint run" + with_predictions);
  CHECK(result.exit_code == 2);
  CHECK_THAT(result.err, Contains(message));
}

}  // namespace
}  // namespace crosspoint
