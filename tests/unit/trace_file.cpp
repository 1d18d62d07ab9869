#include "scenario/reading/trace_file.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using Requests = std::vector<std::pair<std::uint64_t, std::size_t>>;

std::shared_ptr<const Trace> trace_of(const std::string& text) {
  const Sandbox sandbox;
  sandbox.write("t.csv", text);
  auto trace = read_trace(sandbox / "t.csv").trace;
  trace->check_fits(2, 4);
  return trace;
}

/// The cycle and module of each request of a processor, with four modules.
Requests requests(const Trace& trace, std::size_t processor, const Traffic& traffic = {}) {
  Requests all;
  Trace::Cursor cursor(trace, processor);
  while (const auto record = cursor.next()) {
    all.emplace_back(record->cycle, trace.module_of(*record, traffic, 4));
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

TEST_CASE("A bad trace is refused with its line and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"5,0,0\n4,0,1", "t.csv:2: cycle 4 comes after cycle 5"},
      {"0,0,0\n1,2,0", "t.csv:2: traffic.file names processor 2"},
      {"0,0,4\n1,1,0", "t.csv:1: traffic.file names module 4"},
      {"0,0,0\n1.5,0,0", "t.csv:2: column 1 holds \"1.5\""},
      {"0,0,0\n-1,0,0", "t.csv:2: column 1 holds \"-1\""},
      {"0,0,0\n\"1,000\",0,0", "without grouping"},
      {"0,0,0\n1,0", "t.csv:2: column 3 holds \"\""},
      {"0,0,0\n#DIV/0!,0,0", "t.csv:2: column 1 holds \"#DIV/0!\""},
      {"0,0,0,9", "t.csv:1: this row has 4 cells"},
      {"when,who,where\n0,0,0", "t.csv:1: the header"},
      {"cycle,processor,module,address\n0,0,0,0", "one of module and address"},
      {"cycle,processor,module\n", "holds no request"},
  }));
  CHECK_THROWS_WITH(trace_of(text), Contains(message));
}

}  // namespace
}  // namespace crosspoint
