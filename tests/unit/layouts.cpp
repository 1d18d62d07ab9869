// Reading graphs and hierarchies, and refusing the networks that cannot run.
#include <fmt/format.h>

#include "scenario/reading/link_list.hpp"
#include "support/input_error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint::layouts {
namespace {

using Catch::Contains;

TEST_CASE("A file of links reads the same in every dialect") {
  const LinkList expected{{"a", "7"}, {{0, 1, 3, 0, true}}, {0, 0}, {1}};
  const std::string text = GENERATE(
      as<std::string>{}, "p0..1,a\nm0,7\na,7,3,,true\n",
      "From;To;One-Way;Latency\np0;a\nP1;a\n\n7;m0\na;7;yes;3,0\n",
      "# by pandas\n,source,target,delay,one_way\n0,p0,a,,False\n1,a,p0,1,\n2,p1,a\n3,m0,7\n"
      "4,a,7,3.0,True\n",
      "to\tfrom\tdelay\tone_way\na\tp0..1\n7\tm0\n7\ta\t3\t1\n");
  INFO(text);
  CHECK(parse_links(text, "f.csv") == expected);
}

TEST_CASE("A fault in a file of links is named with its line") {
  const auto [text, complaint] = GENERATE(table<std::string, std::string>({
      {"p0,a\nm0,a\nb\n", "f.csv:3: a link needs two names"},
      {"p0,m0\n", "f.csv:1: p0 cannot be linked to m0 without a switch"},
      {"p0,a\na,a\n", "f.csv:2: a cannot be linked to itself"},
      {"p0,a\np0,b\n", "f.csv:2: p0 is linked to a already"},
      {"p0,a,2\n", "f.csv:1: only a link between switches has a delay"},
      {"a,b,0\n", "delay = 0"},
      {"a;b;1;1.000\n", "slots = \"1.000\" is not allowed"},
      {"a,b,1,1,maybe\n", "one_way = \"maybe\""},
      {"a,b,1,1,1,1\n", "6 cells"},
      {"from,to,width\n", "f.csv:1: unknown field width"},
      {"from,to,source\n", "the header has from twice"},
      {"p3..1,a\n", "p3..1 is no range"},
      {"p0..99999999999999999999,a\n", "past the limit of 65536"},
      {"p1,a\nm0,a\n", "f.csv: p0 has no link"},
      {"p0,a\n", "m0 has no link"},
      {"", "p0 has no link"},
  }));
  CHECK_THROWS_WITH(parse_links(text, "f.csv"), Contains(complaint));
}

TEST_CASE("A graph past its limit is refused at the line that passes it") {
  std::string chain;
  for (int node = 0; node < 5000; ++node) {
    chain += fmt::format("s{},s{}\n", node, node + 1);
  }
  CHECK_THROWS_WITH(parse_links(chain, "f.csv"),
                    Contains("f.csv:4096") && Contains("up to 4096 switches"));
}

TEST_CASE("A network that cannot be built or run is refused, with the cause") {
  const std::string ring = R"(topology=graph count=5 links=[["p0","a"],["p1","b"],["p2","c"],)"
                           R"(["p3","d"],["p4","e"],["m0","a"],["m1","b"],["m2","c"],["m3","d"],)"
                           R"(["m4","e"],["a","b"],["b","c"],["c","d"],["d","e"],["e","a"]] )";
  const std::string pair = R"(topology=graph count=1 links=[["p0","a"],["m0","b"],)";
  const std::string tiles = R"(topology=hierarchy count=8 level=[{name="t",size=2},{name="g",)";
  const auto [settings, complaint] = GENERATE_COPY(table<std::string, std::string>({
      {ring, "can deadlock: the packets on each link of the cycle switch "},
      {ring + "switch=virtual-channel", "set network.up_down = true"},
      {ring + "timing=asynchronous", "network.buffer = \"unbounded\""},
      {ring + "switching=circuit", "form the cycle"},
      {"topology=torus count=4 sides=[4]", "network.switch = \"virtual-channel\""},
      {"topology=torus count=16384 switch=virtual-channel channels=1", "113 more > node"},
      {"topology=torus count=16 switch=virtual-channel channels=1 buffer=unbounded "
       "wait_for_tail_credit=true",
       "set network.channels = 2 or network.up_down = true"},
      {pair + R"(["p1","c"],["m1","d"],["a","c"],["d","b"]] count=2)",
       "disconnected: no path leads from p0 to m0"},
      {pair + R"(["a","b"],["a","B2"]])", "switch B2 is a dead end"},
      {tiles + R"(size=4,before="spill"}] buffer=9)", "network.buffer = 9 has no effect"},
      {tiles + R"(size=4,before="spill"}] link_delay=2)", "network.link_delay = 2 has no effect"},
      {tiles + R"(size=4}] credit_delay=2)", "network.credit_delay = 2 has no effect"},
      {tiles + R"(size=4,radix=8,between="spill"}])", "has one stage"},
      {tiles + R"(size=4,reply_before="spill"}])", "need network.replies = true"},
      {pair + R"({from="b",to="a",one_way=true}])", "no link leads out of switch a"},
      {pair + R"(["a","b",2]] timing=asynchronous)", "own delay needs clocked"},
      {pair + R"(["a","b"]] count=2)", "which has p0 to p0"},
      {pair + R"(["a","b"]] failed_links=[["a","x"]])", "switch x, which does not exist"},
      {pair + R"(["a","b"]] failed_links=[["a","b"],["b","a"]])", "too often"},
      {pair + R"(7])", "link 3, 7: a link is [FROM, TO]"},
      {"topology=mesh count=9 failed_links=[[0,4]]", "a missing link from node 0 to node 4"},
      {"topology=mesh count=9 failed_links=13", "more than the 12 links"},
      {"topology=mesh count=9 sides=[2,2]", "no multiple of the 4 nodes"},
      {"topology=mesh count=9 memories.nodes=[9]", "the nodes are 0 to 8"},
      {"topology=mesh count=9 sides=[300,300]", "the limit is 65536"},
      {"topology=mesh count=16384 failed_links=1", "up to 4096 nodes"},
      {"topology=mesh count=9 switch=unbuffered", "later stage"},
      {"topology=mesh count=9 memories.nodes=[0] pattern=local fraction=0.5", "two tiles or more"},
      {"count=8 failed_links=[[3,0]]", "from 1 to 2"},
      {"count=8 failed_links=[[1,8]]", "0 to 7"},
      {"count=8 failed_links=[[1,0]] path=[0,0]", "cuts that pair off"},
      {"count=8 extra_stages=3", "2 make a Beneš network"},
      {"count=65536 copies=64", "more than 4194304 links"},
      {"count=8 copies=2 switch=combining", "one path"},
      {"topology=crossbar count=8 dilation=2", "network.dilation"},
      {"topology=clos count=9", "a multiple of network.radix"},
      {"topology=fat-tree count=8 memories.count=6", "a multiple of its 4 leaves"},
      {tiles + "size=3}]", "multiply to 6"},
      {tiles + "size=4}] memories.count=6", "no multiple of the 4 tiles"},
      {tiles + "size=4,ports=3}]", "level g: ports = 3 would leave some unused"},
      {tiles + "size=4,ports=2,pairwise=true}]", "no multiple of 3"},
      {tiles + R"(size=4,between="spill"}])", "give a radix"},
      {tiles + R"(size=4,after="spilt"}])", "is no register"},
      {tiles + "size=4,after={slots=0}}]", "slots = 0 is not allowed"},
      {tiles + R"(size=4,after="fall-through"}] switch=rotating)", "without latency"},
      {tiles + R"(size=4,after="spill"}] switching=circuit)", "registers need"},
      {tiles + "size=4}] admission=same-cycle", "does not go with a hierarchy"},
  }));
  INFO(settings);
  CHECK_THROWS_WITH(scenario_of("load=0.5 " + settings), Contains(complaint));
}

TEST_CASE("Each remedy for a deadlock is taken") {
  const std::string remedy = GENERATE("switch=virtual-channel channels=2", "up_down=true",
                                      "buffer=unbounded", "switch=turn-back");
  CHECK_NOTHROW(scenario_of("topology=torus count=25 load=0.5 " + remedy));
}

TEST_CASE_METHOD(Sandbox, "A results file knows when the file of links has changed") {
  write("s.toml",
        "processors = { count = 1, load = 0.5 }\nrun.length = 50\n"
        "network = { topology = 'graph', links = 'g.csv' }\n");
  write("g.csv", "p0,a\nm0,a\n");
  REQUIRE(run("crosspoint run s.toml -o r.h5").exit_code == 0);
  write("g.csv", "p0,a\nm0,b\na,b\n");
  CHECK_THAT(run("crosspoint run s.toml -o r.h5").err, Contains("the file g.csv has changed"));
  CHECK_THAT(run("crosspoint show r.h5").out, Contains("The limit is module 0"));
}

}  // namespace
}  // namespace crosspoint::layouts
