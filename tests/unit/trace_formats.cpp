// The traces of other tools. The expected requests follow from each tool's documentation.
#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/traces.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

TEST_CASE("The trace of another tool is recognised, and read as its documentation says") {
  const auto [format, title, text,
              requests] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"ramulator", "memory trace of Ramulator", "0x12c0 R\n0x40 W\n", "0@0 R 12c0, 0@1 W 40"},
      {"ramulator", "memory trace of Ramulator", "100 R\n1c0 W", "0@0 R 100, 0@1 W 1c0"},
      {"ramulator", "memory trace of Ramulator", "LD 256\nST 0x40", "0@0 R 100, 0@1 W 40"},
      {"ramulator-cpu", "CPU trace of Ramulator", "9 131072\n0 256 512\n2 64\n",
       "0@9 R 20000, 0@10 R 100, 0@10 W 200, 0@13 R 40"},
      {"ramulator-cpu", "CPU trace of Ramulator", "9 131072 W\n1 256 R\n",
       "0@9 W 20000, 0@11 R 100"},
      {"dramsim3", "DRAMsim3", "0x1000 READ  5\n0x10C0 WRITE   9\n0x80 P_MEM_WR 9\n",
       "0@5 R 1000, 0@9 W 10c0, 0@9 W 80"},
      {"dramsys", "DRAMSys", "# cycle: command\n3:\tread\t0x140\n8: (16) write 0x80 0xffff\n",
       "0@3 R 140, 0@8 W 80"},
      {"dramsys", "DRAMSys", "8: read 0x1\n0: read 0x2\n9: read 0x3", "0@8 R 1, 0@8 R 2, 0@9 R 3"},
      {"dinero", "Dinero", "2 408ed4\n0 100 a remark\n1 200\n4 0\n3 300",
       "0@0 R 408ed4, 0@1 R 100, 0@2 W 200, 0@3 R 300"},
      {"dinero", "Dinero", "r 1f0 4\nw 100 8\nv 0 0\ni 40 4", "0@0 R 1f0, 0@1 W 100, 0@2 R 40"},
      {"lackey", "lackey",
       "==7== Lackey, an example tool\n==7== \nI  0401ab70,3\n S 00000100,8\n"
       " L 000001e3,4\n M 00000200,1\nSB 0401ab70\n==7== Exit code: 0\n",
       "0@0 W 100, 0@1 R 1e3, 0@2 R 200, 0@3 W 200"},
      {"pinatrace", "pinatrace", "0x401000: R 0x1000\n0x401004: W 0x1040\n#eof\n",
       "0@0 R 1000, 0@1 W 1040"},
      {"pinatrace", "pinatrace",
       "0x40: R 0x10; TID: 907\n0x44: W 0x20; TID: 7\n0x48: R 0x30; TID: 907",
       "0@0 W 20, 1@0 R 10, 1@1 R 30"},
      {"gem5", "gem5", "r,256,64,1000\nw,512,64,3000\n", "0@1000 R 100, 0@3000 W 200"},
      {"gem5", "gem5", "5,r,256,64,74,10\n5,u,512,64,74,30\n", "0@10 R 100, 0@30 R 200"},
      {"gem5", "gem5", "r,256,64,10,900\nw,512,64,30,800\n", "0@10 R 100, 0@30 W 200"},
      {"gem5", "gem5", "5,r,256,64,2,10,900\n5,w,512,64,0,30\n", "0@10 R 100, 0@30 W 200"},
  }));
  INFO(text);
  const Scenario recognised = replay_of(text);
  CHECK(requests_of(recognised) == requests);
  CHECK_THAT(recognised.traffic.report.notices.at(0), Contains(title));
  CHECK(requests_of(replay_of(text, {"traffic.format=" + format})) == requests);
}

TEST_CASE("A trace that can be read in two ways is refused with the key that settles it") {
  const auto [text, setting, requests] = GENERATE(table<std::string, std::string, std::string>({
      {"0 100\n1 200", "traffic.format=dinero", "0@0 R 100, 0@1 W 200"},
      {"0 0x100\n1 0x200", "traffic.columns=['processor', 'address']", "0@0 R 100, 1@0 R 200"},
      {"7 131072\n9 64", "traffic.format=ramulator-cpu", "0@7 R 20000, 0@17 R 40"},
      {"7 131072\n9 64", "traffic.columns=['cycle', 'address']", "0@7 R 20000, 0@9 R 40"},
      {"100 READ 5\n140 WRITE 9", "traffic.format=dramsim3", "0@5 R 100, 0@9 W 140"},
      {"address\n00000100\n00000110", "traffic.address_base=16", "0@0 R 100, 0@1 R 110"},
      {"address\n00000256", "traffic.address_base=10", "0@0 R 100"},
      {"address\n100\n1e3", "traffic.address_base=16", "0@0 R 100, 0@1 R 1e3"},
      {"r,256,64,1,10\nw,512,64,2,30",
       "traffic.columns=['operation', 'address', 'ignore', 'ignore', 'cycle']",
       "0@10 R 100, 0@30 W 200"},
      {"when,who,address\n4,1,0x8", "traffic.columns=['cycle', 'processor', 'address']", "1@4 R 8"},
      {"# the address, the cycle and the core\n0x8 1 0",
       "traffic.columns=['address', 'cycle', 'processor']", "0@1 R 8"},
      {",0,1,2\n0,4,1,3\n", "traffic.columns=['ignore', 'cycle', 'processor', 'module']",
       "1@4 R 3"},
      {"op,module\nread,1\nsnoop,2", "traffic.columns=['ignore', 'module']", "0@0 R 1, 0@1 R 2"},
      {"time,module\n0,1\n4000000000,2", "traffic.ticks_per_cycle=1000", "0@0 R 1, 0@4000000 R 2"},
  }));
  INFO(text);
  CHECK_THROWS_WITH(replay_of(text), Contains(setting.substr(0, setting.find('='))));
  CHECK(requests_of(replay_of(text, {setting})) == requests);
}

TEST_CASE("Letters that appear late in the addresses are not read in another base") {
  std::string text = "address\n";
  for (int line = 0; line < 20'000; ++line) {
    text += "1000\n";
  }
  CHECK_THROWS_WITH(replay_of(text + "10c0\n"),
                    Contains("t:20002:") && Contains("traffic.address_base"));
}

TEST_CASE("A line that is not of a trace's format is refused") {
  const auto text = GENERATE(as<std::string>{}, "0x10 R\n0x20 X", "0x10 READ 4\n0x20 READ",
                             "3: read 0x10\n4: erase 0x10", "2 4e0d\n7 4e0d", " L 10,4\nhello",
                             "0x4: R 0x10\n0x8: R 0xg", "0x10 R\n0x10000000000000000 R");
  CHECK_THROWS_WITH(replay_of(text), Contains("t:2:") && Contains("is no line of"));
}

TEST_CASE("Instruction fetches are replayed on request") {
  CHECK(requests_of(replay_of("I  40,3\n L 10,4", {"traffic.fetches=true"})) ==
        "0@0 R 40, 0@1 R 10");
  CHECK(requests_of(replay_of("2 4a\n0 10", {"traffic.fetches=false"})) == "0@0 R 10");
  CHECK_THROWS_WITH(replay_of("I  40,3"), Contains("traffic.fetches = true"));
}

TEST_CASE("The times of a relative trace of DRAMSys count from the answer") {
  const Sandbox sandbox;
  sandbox.write("t.rstl", "5: read 0x0\n2: read 0x1\n");
  const auto run = [&](const std::string& more) {
    return sandbox.run(
        "crosspoint trace " +
        set_options("count=1 topology=crossbar pattern=trace file=t.rstl service=10" + more));
  };
  CHECK_THAT(run("").err, Contains("processors.outstanding = 1"));
  const std::string log = run(" outstanding=1").out;
  const std::size_t answer = std::stoul(log.substr(log.rfind('\n', log.find("delivered"))));
  // The processor goes on in the cycle after the answer, and pauses for two.
  CHECK_THAT(log, Contains("\n5,generated") && Contains(fmt::format("\n{},generated", answer + 3)));
}

TEST_CASE("A replay of the event log repeats the run") {
  const Sandbox sandbox;
  const std::string trace =
      "crosspoint trace --cycles 60 " + set_options("count=4 queue=unbounded");
  const auto first = sandbox.run(trace + " --set processors.load=0.6 | tee log.csv");
  const auto second = sandbox.run(trace + " " + set_options("pattern=trace file=log.csv"));
  REQUIRE(occurrences("generated", first.out) > 100);
  CHECK(second.out == first.out);
  CHECK_THAT(second.err, Contains("log.csv is read as an event log"));
}

TEST_CASE("gem5's binary trace is refused with the way to make it text") {
  CHECK_THROWS_WITH(replay_of("gem5\x1c\n\x10system.monitor"), Contains("decode_packet_trace.py"));
}

}  // namespace
}  // namespace crosspoint
