#include "scenario/traffic/trace.hpp"
#include "sim/clocked/event_log.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/traces.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using Requests = std::vector<std::pair<std::uint64_t, std::size_t>>;

std::shared_ptr<const Trace> trace_of(const std::string& text) {
  return replay_of(text).traffic.trace;
}

/// The cycle and module of each request of a processor, with four modules.
Requests requests(const Trace& trace, std::size_t processor, const Traffic& traffic = {}) {
  Requests all;
  Trace::Cursor cursor(trace, processor);
  while (const auto record = cursor.next()) {
    all.emplace_back(std::uint64_t{record->tick}, trace.module_of(*record, traffic, 4));
  }
  return all;
}

TEST_CASE("A trace reads the same however it was saved") {
  const auto text = GENERATE(
      as<std::string>{}, "0,1,2\n5,0,0\n7,1,3", "Cycle;CPU;Bank\r\n0;1;2\r\n7;1;3\r\n5;0;0\r\n",
      "My run\n\nmodule,kind,processor,cycle\n2,r,1,0\n0,w,0,5\n3,,1,7\n",
      "0 1 0x12\n5 0 0x0\n7 1 0XFF", "time\tcore\taddress\n0\t1\t18\n5\t0\t0x10\n7\t1\t7",
      "0.0e+00 1.0e+00 2.0e+00\n5.0 0.0 0.0\n7 1 3");
  INFO(text);
  CHECK(requests(*trace_of(text), 0) == Requests{{5, 0}});
  CHECK(requests(*trace_of(text), 1) == Requests{{0, 2}, {7, 3}});
}

TEST_CASE("Addresses map to modules by words or by blocks") {
  const auto trace =
      trace_of("cycle,processor,address\n0,0,0x1000\n1,0,0x1004\n2,0,0x1018\n3,0,0x103f");
  CHECK(requests(*trace, 0, {.word = 4}) == Requests{{0, 0}, {1, 1}, {2, 2}, {3, 3}});
  CHECK(requests(*trace, 0, {.mapping = AddressMapping::block}) ==
        Requests{{0, 0}, {1, 0}, {2, 1}, {3, 3}});
  // In base 4 the words are 100000, 100001, 100012 and 100033.
  CHECK(requests(*trace, 0, {.mapping = AddressMapping::exclusive_or, .word = 4}) ==
        Requests{{0, 1}, {1, 0}, {2, 2}, {3, 1}});
}

TEST_CASE("A trace longer than a piece of text and a chunk comes back whole") {
  std::string text;
  Requests expected;
  for (std::uint64_t cycle = 0; cycle < 30'000; ++cycle) {
    text += std::to_string(cycle) + (cycle % 3 == 0 ? ",1," : ",0,") + std::to_string(cycle % 4) +
            "\r\n";
    if (cycle % 3 == 0) {
      expected.emplace_back(cycle, cycle % 4);
    }
  }
  CHECK(requests(*trace_of(text), 1) == expected);
}

TEST_CASE("A header is found in any usual disguise") {
  const auto text = GENERATE(
      as<std::string>{}, "# core,module,cycle\n1,3,2\n", "# core, bank, time\n1 3 2\n",
      "% core bank time\n1 3 2", "// columns: <core> <bank> <cycle>\n1 3 2",
      "CoreID,BankID,Time (cycles)\n1,3,2", "src dst time [ns]\n1 3 2",
      "Run 7\n,cpu_id,dst,timestamp,bytes\n0,1,3,2,64", "\"core\" \"bank\" \"cycle\"\n\"1\" 1 3 2",
      "| core | bank | cycle |\n|---|---|---|\n| 1 | 3 | 2 |",
      "core,bank,cycle\n-,-,cycles\ncpu1,bank3,2", "core,bank,cycle\n1,3,2\ncore,bank,cycle\n",
      "# a trace of each bank\n2 1 3", "# memory address trace\n2,1,3",
      "core,direction,bank,cycle\n1,request,3,2\n1,response,3,9",
      "core,event,bank,cycle\n1,request,3,2\n1,response,,9");
  INFO(text);
  CHECK(requests_of(replay_of(text)) == "1@2 R 3");
}

TEST_CASE("Operations are known by their words under any heading") {
  CHECK(requests_of(replay_of("cycle,core,action,bank\n0,0,READ,1\n1,0,WRITE,2")) ==
        "0@0 R 1, 0@1 W 2");
}

TEST_CASE("Hexadecimal addresses need no 0x") {
  CHECK(requests_of(replay_of("cycle,core,address\n0,0,00000100\n1,0,000001e3")) ==
        "0@0 R 100, 0@1 R 1e3");
  CHECK(requests_of(replay_of("0 0 100\n1 0 1f0")) == "0@0 R 100, 0@1 R 1f0");
  CHECK(requests_of(replay_of("address (hex)\n100")) == "0@0 R 100");
  CHECK(requests_of(replay_of("W 256\nR 16")) == "0@0 W 100, 0@1 R 10");
}

TEST_CASE("Each file of a list or a wildcard is a processor, in the order of their numbers") {
  const Sandbox sandbox;
  sandbox.write("core10", "0 30\n");
  sandbox.write("core2", "# idle\n");
  sandbox.write("core1", "0 1a\n1 1b\n");
  CHECK(requests_of(replay_in(sandbox, {"processors.count=3", "traffic.file=core*"})) ==
        "0@0 R 1a, 0@1 W 1b, 2@0 R 30");
  CHECK(requests_of(replay_in(sandbox, {"traffic.file=['core1', 'core1']"})) ==
        "0@0 R 1a, 0@1 W 1b, 1@0 R 1a, 1@1 W 1b");
  CHECK_THROWS_WITH(replay_in(sandbox, {"traffic.file=core*"}), Contains("has 3 files"));
  CHECK_THROWS_WITH(replay_in(sandbox, {"traffic.file=cpu*"}), Contains("matches no file"));
  sandbox.write("timed", "0x10 READ 5");
  CHECK_THROWS_WITH(replay_in(sandbox, {"traffic.file=['core1', 'timed']"}),
                    Contains("in the same way"));
}

TEST_CASE("Ticks become cycles by an offset and a scale") {
  const std::string late = "time,core,bank\n2000000000,0,0\n2000000003,1,1";
  CHECK(requests_of(replay_of(late)) == "0@0 R 0, 1@3 R 1");
  CHECK(requests_of(replay_of(late, {"traffic.tick_offset=1999999999",
                                     "traffic.ticks_per_cycle=2"})) == "0@0 R 0, 1@2 R 1");
  CHECK(requests_of(replay_of(late, {"traffic.tick_offset=first",
                                     "traffic.ticks_per_cycle=0.1"})) == "0@0 R 0, 1@30 R 1");
  CHECK_THROWS_WITH(replay_of(late, {"traffic.tick_offset=2000000001"}),
                    Contains("later than the first request"));
  CHECK_THROWS_WITH(replay_of("0x10 R", {"traffic.ticks_per_cycle=2"}), Contains("has no times"));
}

TEST_CASE("A reading that may not be what the user means draws a warning with its key") {
  const auto [text, key] = GENERATE(table<std::string, std::string>({
      {"0,0,0x0\n0,1,0x40\n1,0,0x80\n1,1,0xc0", "traffic.word = 64"},
      {"time_ps,core,bank\n0,0,0", "traffic.ticks_per_cycle"},
      {"900000,0,0\n900001,1,1", "traffic.tick_offset"},
      {"cycle,core,bank,rw\n0,0,0,0\n0,1,1,1", "traffic.columns"},
      {"0,1,2\n5,0,0", "pandas"},
      {"0x1 READ 5\n0x2 READ 4", "t:2"},
      {"0x10 R", "a file per processor"},
  }));
  const auto warnings = replay_of(text).traffic.report.warnings;
  REQUIRE(!warnings.empty());
  CHECK_THAT(warnings[0], Contains(key));
}

TEST_CASE("Addresses that are spread over the modules draw no warning") {
  CHECK(replay_of("0,0,0x0\n0,1,0x40\n1,0,0x80\n1,1,0xc0", {"traffic.word=64"})
            .traffic.report.warnings.empty());
}

TEST_CASE("The writes of a trace have the length of writes") {
  const auto delays = [](const std::vector<std::string>& overrides) {
    std::vector<Cycle> all;
    for (const Event& event :
         log_events(replay_of("cycle,is_write,bank\n0,0,0\n20,1,0\n40,0,0", overrides), 60)) {
      if (event.kind == Event::Kind::delivered) {
        all.push_back(event.duration);
      }
    }
    return all;
  };
  const Cycle one_flit = delays({})[0];
  CHECK(delays({"traffic.write_flits=5"}) == std::vector{one_flit, one_flit + 4, one_flit});
  CHECK(delays({"traffic.write_flits=5", "processors.queue=4"})[1] == one_flit + 5);
  CHECK(delays({"traffic.write_flits=5", "traffic.writes=1"}) == std::vector(3, one_flit + 4));
  CHECK(delays({"traffic.request_flits=3", "traffic.writes=0"}) == std::vector(3, one_flit + 2));
  CHECK_THROWS_WITH(replay_of("0,0,0", {"traffic.write_flits=5"}), Contains("has no effect"));
}

TEST_CASE("A bad trace is refused with its line and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"5,0,0\n4,0,1", "t:2: cycle 4 comes after cycle 5"},
      {"0,0,0\n1,2,0", "t:2: traffic.file names processor 2"},
      {"0,0,4\n1,1,0", "t:1: traffic.file names module 4"},
      {"0,0,0\n1.5,0,0", "t:2: column 1 holds \"1.5\""},
      {"0,0,0\n-1,0,0", "t:2: column 1 holds \"-1\""},
      {"0,0,0\n\"1,000\",0,0", "without grouping"},
      {"address\n2.14748e+09", "may have lost its last digits"},
      {"0,0,0\n1,0", "t:2: column 3 holds \"\""},
      {"0,0,0\n#DIV/0!,0,0", "t:2: column 1 holds \"#DIV/0!\""},
      {"0,0,0,9", "t:1: \"0,0,0,9\" begins no known trace"},
      {"0,0,0\n1,0,0,9", "t:2: this row has 4 cells"},
      {"when,who,where\n0,0,0", "t:1: the header"},
      {"cycle,processor,module,address\n0,0,0,0", "one of module and address"},
      {"cycle,processor,module\n", "holds no request"},
  }));
  CHECK_THROWS_WITH(trace_of(text), Contains(message));
}

}  // namespace
}  // namespace crosspoint
