// The rules for flows on SimGrid platforms, through the executable.
#include "tests/support/platforms.hpp"

#include <fmt/format.h>

#include <cmath>

#include "scenario/platform/platform.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

/// Twice the half-width at 95% is over four standard errors.
void check_covers(const nlohmann::json& row, double exact) {
  INFO(row);
  const auto half_width = row["half_width"].get<double>();
  CHECK(std::abs(row["value"].get<double>() - exact) <= 2 * half_width);
  CHECK(half_width < 0.03 * exact);
}

/// Two customers, who are away for `own` and `other` and then share a link that either alone would
/// need for 1 s. Equal shares make the link a processor-sharing station, so mean value analysis is
/// exact whatever the distributions (Reiser and Lavenberg 1980).
double rate_with_equal_shares(double own, double other) {
  return 1 / (own + 1 + 1 / (other + 1));
}

TEST_CASE_METHOD(PlatformSandbox,
                 "An access on a platform takes its latencies, its bytes and its service") {
  const auto [elements, delay] = GENERATE(table<std::string, double>({
      {two_hosts(), plain_delay},
      {two_hosts(link(R"(sharing_policy="FATPIPE")")), plain_delay},
      // Up one link and down another.
      {cluster(), 4 * 0.25 + 400.0 / 200 + 1},
      {cluster(R"(bb_bw="50Bps" bb_lat="1s")"), 2 * 1.5 + 400.0 / 50 + 1},
      {cluster(R"(limiter_link="100Bps")"), 4 * 0.25 + 400.0 / 100 + 1},
      {R"(<zone id="z" routing="Cluster"><backbone id="b" bandwidth="50Bps" latency="1s"/>
<cabinet id="c" prefix="n" suffix="" radical="0,1" speed="1f" bw="200Bps" lat="0.25s"/></zone>)",
       2 * 1.5 + 400.0 / 50 + 1},
      // The coordinates are in milliseconds, and 0.5 s apart.
      {R"(<zone id="z" routing="Vivaldi">
<peer id="a" speed="1f" bw_in="300Bps" bw_out="50Bps" coordinates="0 0 0"/>
<peer id="b" speed="1f" bw_in="1kBps" bw_out="1kBps" coordinates="300 400 0"/></zone>)",
       2 * 0.5 + 100.0 / 50 + 300.0 / 300 + 1},
      {R"(<zone id="z" routing="Vivaldi"><host id="a" speed="1f" coordinates="0 0 0"/>
<host id="b" speed="1f" coordinates="300 400 0"/></zone>)",
       2 * 0.5 + 1},
      // A flow that crosses a link twice is two flows to it.
      {R"(<zone id="z" routing="Full"><host id="a" speed="1f"/><host id="b" speed="1f"/>)" +
           link() + R"(<route src="a" dst="b"><link_ctn id="l"/><link_ctn id="l"/></route></zone>)",
       4 * 0.25 + 2 * 400.0 / 200 + 1},
  }));
  INFO(elements);
  write_platform(elements);
  check_delay(delay);
}

TEST_CASE_METHOD(PlatformSandbox, "Flows on a platform share a link equally at any latencies") {
  constexpr const char* star = R"(<zone id="z" routing="Full">
<host id="n0" speed="1f"/><host id="n1" speed="1f"/><host id="n3" speed="1f"/>
<link id="near" bandwidth="1GBps" latency="{}s"/><link id="far" bandwidth="1GBps" latency="{}s"/>
<link id="shared" bandwidth="1MBps"/>
<route src="n1" dst="n0"><link_ctn id="near"/><link_ctn id="shared"/></route>
<route src="n3" dst="n0"><link_ctn id="far"/><link_ctn id="shared"/></route></zone>)";
  const std::string ring = R"(<cluster id="c" prefix="n" suffix="" radical="0-7" speed="1f"
bw="1MBps" lat="1ms" topology="TORUS" topo_parameters="8"/>)";
  const auto [elements, near, far] = GENERATE_COPY(table<std::string, double, double>({
      {fmt::format(star, 0.001, 0.001), 0.001, 0.001},
      {fmt::format(star, 0.001, 0.01), 0.001, 0.01},
      {fmt::format(star, 0, 0.001), 0, 0.001},
      {fmt::format(star, 0, 0), 0, 0},
      {ring, 0.001, 0.003},
  }));
  INFO(elements);
  write_platform(elements);
  // The request and the service take a microsecond each, and the reply 1 s.
  const nlohmann::json found =
      rows("throughput_processor_0,throughput_processor_1",
           R"(count=2 memories.count=1 processors.hosts=["n1","n3"] memories.hosts=["n0"] )"
           "request_size=1 reply_size=999998 service=1e-6 think={exponential=0.05} "
           "observe.processors=true replications=8 warmup=100 run.length=1000");
  REQUIRE(found.size() == 4);
  for (const auto& row : found) {
    const bool is_near = row["measure"] == "throughput_processor_0";
    const double exact = rate_with_equal_shares(0.05 + 2 * (is_near ? near : far),
                                                0.05 + 2 * (is_near ? far : near));
    if (row["source"] == "simulation") {
      check_covers(row, exact);
    } else {
      // Schweitzer's approximation is up to 1.5% low here.
      CHECK(row["value"].get<double>() == Approx(exact).epsilon(0.02));
    }
  }
}

TEST_CASE_METHOD(PlatformSandbox, "Flows on a platform do not share a fat pipe") {
  write_platform(two_hosts(link(R"(sharing_policy="FATPIPE")")));
  const nlohmann::json found =
      rows("delay", R"(count=4 memories.count=1 processors.hosts=["a"] memories.hosts=["b"] )"
                    "service=1e-6 think={exponential=1} warmup=10 run.length=1000");
  REQUIRE(found.size() == 2);
  for (const auto& row : found) {
    CHECK(row["value"].get<double>() == Approx(2 * 0.25 + 400.0 / 200).epsilon(1e-5));
  }
}

TEST_CASE_METHOD(PlatformSandbox,
                 "Clusters of every shape carry the load that their model predicts") {
  const auto [shape, parameters] = GENERATE(table<std::string, std::string>(
      {{"FAT_TREE", "2;2,4;1,2;1,1"}, {"TORUS", "2,4"}, {"DRAGONFLY", "2,1;1,1;2,1;2"}}));
  write_platform(R"(<zone id="z" routing="Full"><cluster id="c" prefix="n" suffix=""
radical="0-7" speed="1f" bw="4000Bps" lat="0.1s" topology=")" +
                 shape + R"(" topo_parameters=")" + parameters + R"("/></zone>)");
  const nlohmann::json found =
      rows("throughput",
           "count=4 request_size=8 reply_size=64 think={exponential=1} service={exponential=0.2} "
           "warmup=20 run.length=1000 replications=4");
  CHECK(found.at(1)["verdict"] == "within");
}

TEST_CASE_METHOD(PlatformSandbox, "Components on a platform share a host only when told to") {
  write_platform(config("network/loopback-bw", "100") + config("network/loopback-lat", "2") +
                 two_hosts());
  CHECK_THAT(refusal("count=2 memories.count=1"),
             Contains("it has 2 hosts, but automatic memories.hosts needs 3"));
  CHECK_THAT(refusal(R"(count=3 memories.hosts=["a"])"), Contains("processors.hosts needs 3"));
  CHECK_THAT(refusal(R"(processors.hosts=["b"])"), Contains("on b, the host of a processor"));
  CHECK_THAT(refusal(R"(processors.hosts=["c"])"), Contains("no host c"));
  check_delay(2 * 2 + 400.0 / 100 + 1, R"(memories.hosts=["a"])");
}

TEST_CASE_METHOD(PlatformSandbox, "A platform gives the same delay in any unit of time") {
  const double unit = GENERATE(1e-15, 1e-9, 0.7, 130.0, 1e12);
  write_platform(two_hosts(
      fmt::format(R"(<link id="l" bandwidth="{}Bps" latency="{}s"/>)", 200 / unit, 0.25 * unit)));
  check_delay(plain_delay * unit,
              fmt::format("think={{exponential={0:e}}} service={0:e} replications=16", unit));
}

// Four processors at one module, with equal means: the module is idle with probability
// 1 / (1 + 4 + 12 + 24 + 24), and its throughput is shared by the four.
TEST_CASE_METHOD(Sandbox, "The SimGrid engine solves the repairman's problem in any unit of time",
                 "[long]") {
  const double unit = GENERATE(1e-15, 100.0, 1e12);
  const auto result =
      run("crosspoint run --engine simgrid --format json --measures throughput" +
          set_options(fmt::format("timing=asynchronous topology=crossbar count=4 memories.count=1 "
                                  "think={{exponential={0:e}}} service={{exponential={0:e}}} "
                                  "replications=32 precision=0.02",
                                  unit)));
  INFO(result.err);
  REQUIRE(result.exit_code == 0);
  check_covers(nlohmann::json::parse(result.out).at(0), 64.0 / 65 / 4 / unit);
}

TEST_CASE_METHOD(PlatformSandbox, "The load on a platform's busiest link follows from its routes") {
  write_platform(cluster(R"(bb_bw="400Bps")"));
  const auto load = [&](const std::string& settings) {
    return busiest_link_load(scenario_of(
        "topology=platform count=4 load=0.5 request_size=100 reply_size=300 network.platform=" +
        (*this / "p.xml").string() + " " + settings));
  };
  CHECK(load("") == Approx(4 * 0.5 * (100 + 300) / 400));          // The backbone.
  CHECK(load("memories.count=1") == Approx(4 * 0.5 * 300 / 200));  // The module's link.
  CHECK(load("memories.queue=1") == Approx(4 * 0.5 * 100 / 400));
  CHECK(load("outstanding=8") == 0);
}

TEST_CASE_METHOD(PlatformSandbox, "An overloaded platform is saturated, and does not fail") {
  // Four processors offer the backbone 4 x 400 bytes for each request per second.
  write_platform(cluster(R"(bb_bw="400Bps")"));
  const std::string load = GENERATE("0.5", "16");
  const auto result = run("crosspoint run --format json --measures delay" +
                          set_options("topology=platform network.platform=p.xml count=4 "
                                      "request_size=100 reply_size=300 service=0.01 "
                                      "replications=2 precision=0.5 load=" +
                                      load));
  CHECK(result.exit_code == 0);
  CHECK(nlohmann::json::parse(result.out).at(0).at("status") == "saturated");
}

TEST_CASE_METHOD(PlatformSandbox, "A long route that is seldom taken is waited for") {
  write_platform(R"(<zone id="z" routing="Full">
<host id="a" speed="1f"/><host id="b" speed="1f"/><host id="c" speed="1f"/>
<link id="near" bandwidth="1GBps" latency="1ms"/><link id="far" bandwidth="1GBps" latency="5s"/>
<route src="a" dst="b"><link_ctn id="near"/></route>
<route src="a" dst="c"><link_ctn id="far"/></route></zone>)");
  const auto result =
      run("crosspoint run" + set_options("topology=platform network.platform=p.xml count=1 think=1 "
                                         "memories.count=2 pattern=hot-spot fraction=0.9998 "
                                         "replications=2 budget=5000"));
  CHECK_THAT(result.err, Catch::Contains("a round trip of 10 has a probability of 0.0001"));
}

TEST_CASE_METHOD(PlatformSandbox, "The memory estimate covers the loading of a large platform") {
  write_platform(
      R"(<cluster id="c" prefix="n" suffix="" radical="0-32767" speed="1f" bw="1MBps" lat="1ms"/>)");
  const std::string preview = run(command() + " --dry-run").out;
  const double estimated_mb = std::stod(preview.substr(preview.rfind("about ") + 6));
  REQUIRE(run("env time -o peak -f %M " + command()).exit_code == 0);
  const double peak_mb = std::stod(read("peak")) * 1024 / 1e6;
  CHECK(estimated_mb > peak_mb);
  CHECK(estimated_mb < 2 * peak_mb);
}

}  // namespace
}  // namespace crosspoint
