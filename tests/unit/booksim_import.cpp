#include <fmt/format.h>

#include "campaign/study.hpp"
#include "scenario/booksim/import.hpp"
#include "scenario/keys/keys.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint::importing {
namespace {

using Catch::Contains;

constexpr const char* fly = "topology = fly; k = 4; n = 2; routing_function = dest_tag;\n";

std::string described(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return describe(
      parse_study(import_booksim(text, "a.cfg", overrides).scenario).points.at(0).scenario);
}

/// What `fly` stands for, with BookSim's defaults, under further `settings`.
std::string expected(const std::string& settings = "") {
  return describe(scenario_of(
      "topology=butterfly radix=4 count=16 switch=virtual-channel channels=16 buffer=8 load=0.1 "
      "processors.queue=unbounded " +
      settings));
}

std::string warnings_of(const std::string& text) {
  std::string all;
  for (const std::string& warning : import_booksim(text, "a.cfg").warnings) {
    all += warning + '\n';
  }
  return all;
}

TEST_CASE("An import reads the dialects of BookSim's files") {
  const std::string text = GENERATE(
      as<std::string>{}, fly, "[config]\ntopology = fly\nk = 4\nn=2\n\nrouting_function = dest_tag",
      "// k = 8;\ntopology=fly;k=4;;n\n=\n2 ; //n = 3;\n\trouting_function = dest_tag;//dor;",
      "# old\n/* k = 8;\n*/ topology = \"fly\" k = 4.0 n = 2 routing_function = dest_tag // last",
      "topology = {fly}; k\u00A0= 2; n = 2; routing_function = dest_tag; k = 4;");
  INFO(text);
  CHECK(described(text) == expected());
}

TEST_CASE("An import translates each parameter") {
  const auto [parameters, settings] = GENERATE(table<std::string, std::string>({
      {"n = 1; k = 16;", "topology=crossbar radix="},
      {"num_vcs = 3; vc_buf_size = 5;", "channels=3 buffer=5"},
      {"num_vcs = 3; buf_size = 20;", "channels=3 buffer=6"},
      {"credit_delay = 2; wait_for_tail_credit = 1;", "credit_delay=3 wait_for_tail_credit=true"},
      {"routing_delay = 0; speculative = 1;", "routing_delay=0 speculative=true"},
      {"st_prepare_delay = 1; st_final_delay = 2;", "switch_delay=3"},
      {"input_speedup = 2; internal_speedup = 1.5;", "input_speedup=2 speedup=1.5"},
      {"sw_allocator = pim(3); vc_allocator = islip(2);",
       "allocator=pim iterations=3 channel_iterations=2"},
      {"vc_allocator = separable_input_first(round_robin);", "channel_allocator=separable"},
      {"alloc_iters = 3; arb_type = matrix;", ""},
      {"packet_size = 4; injection_rate = 0.5;", "request_flits=4 load=0.5"},
      {"packet_size = 4; injection_rate = 0.5; injection_rate_uses_flits = 1;",
       "request_flits=4 load=0.125"},
      {"packet_size = {3, 9}; injection_rate = {0.25, 0.5};", "request_flits=3 load=0.25"},
      {"packet_size = {{1,5},{7}}; packet_size_rate = {{3,1}}; injection_rate_uses_flits = 1;",
       "request_flits={values=[1,5],probabilities=[0.75,0.25]} load=0.05"},
      {"traffic = bitrev; seed = 7;", "pattern=bit-reversal seed=7"},
      {"traffic = hotspot(3);", "pattern=hot-spot fraction=1 module=3"},
      {"injection_process = on_off; burst_alpha = 0.25; burst_beta = 0.125;", "burst=8 idle=4"},
      {"injection_process = on_off({0.25,-1,0.5}); injection_rate = 0.25;",
       "burst=4 idle=4 load=0.25"},
      {"injection_process = on_off(-1,0.5,1); injection_rate = 0.25;", "burst=2 idle=6 load=0.25"},
  }));
  INFO(parameters);
  CHECK(described(fly + parameters) == expected(settings));
}

TEST_CASE("An import names all that it leaves out or replaces") {
  CHECK(warnings_of(fly).empty());
  const auto [parameters, warning] = GENERATE(table<std::string, std::string>({
      {"alloc_iters = 2;", "left out alloc_iters: no effect in BookSim"},
      {"flit_size = 32; use_map = 0;", "left out flit_size, use_map: only a host"},
      {"flit_size = 32;", "uniform traffic among all nodes stands in"},
      {"traffic = gpgpusim; injection_process = gpgpu_injector;", "uniform traffic among all"},
      {"sim_type = gpgpusim; subnets = 2;", "subnets = 2 is left out"},
      {"num_vc = 2;", "num_vc (did you mean num_vcs?)"},
      {"buf_size = 32; vc_buf_size = 4;",
       "left out vc_buf_size: no effect in BookSim when buf_size"},
      {"burst_alpha = 0.1;", "left out burst_alpha: no effect"},
      {"routing_delay = 2;", "routing_delay = 2 makes a stage of several cycles"},
      {"traffic = randperm;", "and not BookSim's"},
      {"k = 2;", "k = 4 is left out, since line 2 gives another value"},
      {"seed = time;", "seed = time is left out"},
  }));
  CHECK_THAT(warnings_of(fly + parameters), Contains(warning));
}

TEST_CASE("An import refuses by name what it cannot model") {
  const std::string assignment = GENERATE(
      as<std::string>{}, "topology = dragonflynew", "routing_function = min_adapt",
      "router = chaos", "sw_allocator = max_size", "vc_allocator = piggyback", "vc_allocator = pim",
      "sw_allocator = separable_input_first(matrix)", "output_speedup = 2", "vc_alloc_delay = 0",
      "sw_alloc_delay = 2", "hold_switch_for_packet = 1", "buffer_policy = shared", "classes = 2",
      "priority = age", "subnets = 2", "use_read_write = 1", "sim_type = batch", "noq = 1",
      "traffic = diagonal", "traffic = hotspot({1,2},{1,1})", "traffic = hotspot({1,2})",
      "injection_process = poisson", "include_queuing = 0", "num_vcs = 65", "num_vcs = 0",
      "injection_rate = 1.5", "internal_speedup = 0.5", "n = 0", "n = 40", "packet_size = 0",
      "credit_delay = -1", "packet_size_rate = 0", "sw_allocator = islip(0)");
  CHECK_THROWS_WITH(import_booksim(fly + assignment, "a.cfg"), Catch::StartsWith("a.cfg:") &&
                                                                   Contains(assignment) &&
                                                                   Contains("cannot be imported"));
}

TEST_CASE("A refusal of a default names the misspelling that has left it in force") {
  CHECK_THROWS_WITH(import_booksim("k = 4;\ntopolgy = fly;", "a.cfg"),
                    Contains("a.cfg:2: BookSim has no parameter topolgy (did you mean topology?)"));
}

TEST_CASE("An import says where a file is malformed") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "a.cfg: routing_function = none (default) cannot be imported"},
      {"k = 4;\nn 2;", "a.cfg:2: \"n 2;\" is not of BookSim's form NAME = VALUE"},
      {"k = ;", "a.cfg:1: k has no value"},
      {"k =\nn = 2", "a.cfg:1: k has no value"},
      {"\npacket_size = {1,2;", "a.cfg:2: the brackets in the value of packet_size do not match"},
      {"/* k = 4;", "a.cfg:1: a comment lacks its closing */"},
      {fly + std::string("num_vcs = many;"), "a.cfg:2: num_vcs = many needs a number"},
      {fly + std::string("num_vcs = 2.5;"), "a.cfg:2: num_vcs = 2.5 needs a whole number"},
  }));
  CHECK_THROWS_WITH(import_booksim(text, "a.cfg"), Catch::StartsWith(message));
}

TEST_CASE_METHOD(Sandbox, "import prints a scenario that runs, and its warnings apart from it") {
  write("a.cfg", fly + std::string("flit_size = 8; num_vcs = 2;"));
  const auto imported = run("crosspoint import a.cfg num_vcs=3 'sw_allocator=islip(2)' > a.toml");
  CHECK(imported.exit_code == 0);
  CHECK_THAT(imported.err, Contains("warning") && Contains("flit_size"));
  CHECK_THAT(read("a.toml"), Contains("channels = 3") && Contains("# num_vcs = 3") &&
                                 Contains("iterations = 2") &&
                                 Contains("# vc_buf_size = 8 (default)"));
  CHECK_THAT(run("crosspoint run a.toml --set run.length=100").out, Contains("flit_throughput"));
  const auto misspelt = run("crosspoint import a.cfg num_vc=3");
  CHECK(misspelt.exit_code == 2);
  CHECK(misspelt.out.empty());
  CHECK_THAT(misspelt.err, Contains("did you mean num_vcs?"));
}

TEST_CASE("Meshes, tori and fat trees import with their sizes and links") {
  const std::string router =
      " switch=virtual-channel channels=16 buffer=8 load=0.1 processors.queue=unbounded";
  const auto [text, settings] = GENERATE(table<std::string, std::string>({
      {"topology = mesh; k = 3; n = 3; routing_function = dor;",
       "topology=mesh sides=[3,3,3] count=27"},
      {"routing_function = dim_order; traffic = tornado;",
       "topology=torus sides=[8,8] count=64 link_delay=2 pattern=tornado"},
      {"routing_function = dim_order; use_noc_latency = 0; traffic = neighbor;",
       "topology=torus sides=[8,8] count=64 pattern=neighbour"},
      {"topology = fattree; k = 4; routing_function = nca;", "topology=fat-tree radix=4 count=16"},
  }));
  CHECK(described(text) == describe(scenario_of(settings + router)));
  CHECK_THAT(warnings_of("routing_function = dim_order; num_vcs = 3;"), Contains("middle channel"));
  CHECK_THROWS_WITH(described("topology = mesh; routing_function = min_adapt;"),
                    Contains("takes dor or dim_order"));
  CHECK_THROWS_WITH(described("routing_function = dim_order; num_vcs = 1;"), Contains("deadlock"));
}

TEST_CASE_METHOD(Sandbox, "An anynet imports with its file, and delivers BookSim's flits") {
  write("a.cfg",
        "topology = anynet; routing_function = min; network_file = net; num_vcs = 2;\n"
        "vc_buf_size = 3; packet_size = 2; traffic = bitcomp; injection_rate = 1.0;");
  write("net",
        "router 0 node 0 node 1 router 1 4\nrouter 1 node 2 router 2 2\n\nrouter 2 node 3\n");
  // BookSim 2 delivers 780 flits in cycles 200 to 799.
  const std::string out = run("crosspoint import a.cfg > a.toml && crosspoint run a.toml "
                              "--format csv --measures flit_throughput " +
                              set_options("warmup=200 length=600 replications=1"))
                              .out;
  CHECK(std::stod(out.substr(out.find("simulation,") + 11)) * 600 * 4 == Approx(780));

  std::string ring;
  for (int router = 0; router < 8; ++router) {
    ring += fmt::format("router {0} node {0} router {1}\n", router, (router + 1) % 8);
  }
  write("net", ring);
  const Result imported = run("crosspoint import a.cfg | tee a.toml");
  CHECK_THAT(imported.err, Contains("can deadlock"));
  CHECK_THAT(run("crosspoint run a.toml").err, Contains("network.up_down = true"));
  CHECK(run("sed 's/^# up_down/up_down/' a.toml > b.toml && crosspoint run b.toml --dry-run")
            .exit_code == 0);

  write("net", "router 0 node 0\nrouter 1 node 1 5\n");
  CHECK_THAT(run("crosspoint import a.cfg").err, Contains("net:2") && Contains("latency"));
  write("net", "router 0 node 0\nrouter 1 node 1\n");
  CHECK_THAT(run("crosspoint import a.cfg").err, Contains("disconnected"));
  CHECK_THAT(run("crosspoint import a.cfg network_file=none").err, Contains("network_file = none"));
}

}  // namespace
}  // namespace crosspoint::importing
