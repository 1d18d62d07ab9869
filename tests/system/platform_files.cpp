// What a platform file may hold, through the executable.
#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/platforms.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

TEST_CASE_METHOD(PlatformSandbox, "A platform cannot have a file written") {
  write("notes", "mine");
  write_platform(config("tracing/filename", "notes") + config("tracing", "yes") + two_hosts());
  CHECK_THAT(refusal(), Contains("p.xml:4") && Contains("tracing/filename"));
  CHECK(run(command()).exit_code == 2);
  CHECK(read("notes") == "mine");
  CHECK(files() == std::vector<std::string>{"notes", "p.xml"});
}

TEST_CASE_METHOD(PlatformSandbox, "A platform is read as XML, whatever its name") {
  write_platform(two_hosts());
  write("xml.so", read("p.xml"));
  check_delay(plain_delay, "network.platform=xml.so");
  write("p.lua", "require('simgrid')\n");
  CHECK_THAT(refusal("network.platform=p.lua"), Contains("p.lua:1: this is not well-formed XML"));
  REQUIRE(run("cp $build/crosspoint-simgrid p.so && truncate -s 4096 p.so").exit_code == 0);
  CHECK_THAT(refusal("network.platform=p.so"), Contains("p.so: this is not a text file"));
}

TEST_CASE_METHOD(PlatformSandbox, "What a platform cannot have is refused by name and line") {
  const auto after_link = [](const std::string& element) { return two_hosts(link() + element); };
  const auto [elements, cause] = GENERATE_COPY(table<std::string, std::string>({
      {config("plugin", "host_energy"), ":4: the setting plugin"},
      {config("path", "."), ":4: the setting path"},
      {config("network/model", "LV08"), R"(:4: the setting network/model = "LV08")"},
      {config("network/crosstraffic", "1"), ":4: the setting network/crosstraffic"},
      {config("network/weight-S", "20537"), ":4: the setting network/weight-S"},
      {config("network/bandwidth-factor", "0"), ":4: the setting network/bandwidth-factor"},
      {config("network/latency-factor", "0:1;9:2"), ":4: the setting network/latency-factor"},
      // SimGrid would split this into two settings.
      {config("network/loopback-bw", "1 tracing:yes"), ":4: the setting network/loopback-bw"},
      {config("network/latency-factor", "1") + config("network/latency-factor", "2"),
       "another value"},
      {after_link(config("network/loopback-bw", "1")), ":5: <config>"},
      {R"(<include file="other.xml"/>)", ":4: <include>"},
      {R"(<xi:include href="other.xml"/>)", ":4: <xi:include>"},
      {R"(<random id="r" min="0" max="1" mean="0" std_deviation="1"/>)", ":4: <random>"},
      {R"(<actor host="a" function="f"/>)", ":4: <actor>"},
      {R"(<process host="a" function="f"/>)", ":4: <process>"},
      {after_link(R"(<storage_type id="s" size="1"/>)"), ":5: <storage_type>"},
      {after_link(R"(<backbone id="b" bandwidth="1Bps" latency="0"/>)"), ":5: <backbone>"},
      {after_link("text"), ":4: <zone> holds text"},
      {two_hosts(link(R"(colour="red")")), R"(:5: <link colour="red">)"},
      {two_hosts(link(R"(sharing_policy="WIFI")")), R"(:5: <link sharing_policy="WIFI">)"},
      {two_hosts(R"(<link id="l" bandwidth="1Bps" latency="-1s"/>)"), ":5: <link latency="},
      {two_hosts(R"(<link id="l" bandwidth="nanBps"/>)"), ":5: <link bandwidth="},
      {two_hosts(R"(<link id="l" bandwidth="1&k;Bps"/>)"), ":5: the entity &k"},
      {R"(<zone id="z" routing="Wifi"/>)", R"(:4: <zone routing="Wifi">)"},
      {R"(<peer id="p" speed="1f" bw_in="1Bps" bw_out="1Bps" lat="1s"/>)", ":4: <peer lat="},
      {cluster(R"(sharing_policy="FATPIPE")"), ":4: <cluster sharing_policy="},
      {cluster(R"(topo_parameters="8")"), ":4: <cluster topo_parameters="},
      {cluster(R"(topology="TORUS" topo_parameters="8" bb_bw="1Bps")"), ":4: <cluster bb_bw="},
      {R"(<cluster radical="0-2000000000"/>)", "1048576 hosts"},
      {"<zone>", ":5: this is not well-formed XML"},
      // The rest are found with SimGrid's help.
      {two_hosts(R"(<link id="l" bandwidth="fast"/>)"), "p.xml:5: cannot parse number:fast"},
      {two_hosts(R"(<link id="l" bandwidth="0Bps"/>)"), "link l has a bandwidth of 0"},
      {two_hosts(""), "Link not found: l"},
      {R"(<zone id="z" routing="Full"><host id="a" speed="1f"/><host id="b" speed="1f"/></zone>)",
       "no route from a to b"},
  }));
  write_platform(elements);
  CHECK_THAT(refusal(), Contains("p.xml") && Contains(cause));
}

TEST_CASE_METHOD(PlatformSandbox, "A platform cannot declare entities") {
  write("p.xml", R"(<?xml version="1.0"?>
<!DOCTYPE platform [<!ENTITY more SYSTEM "more.xml">]>
<platform version="4.1"/>)");
  CHECK_THAT(refusal(), Contains("p.xml:2: declarations inside <!DOCTYPE>"));
}

TEST_CASE_METHOD(PlatformSandbox, "A platform's settings hold for simulation and model alike") {
  const auto [settings, delay] = GENERATE(table<std::string, double>({
      {config("network/latency-factor", "10"), 10 * 2 * 0.25 + 400.0 / 200 + 1},
      {config("network/bandwidth-factor", "0.5"), 2 * 0.25 + 400.0 / 100 + 1},
      {config("precision/timing", "10") + config("surf/precision", "10"), plain_delay},
      {config("network/model", "CM02") + config("network/crosstraffic", "no"), plain_delay},
  }));
  write_platform(settings + two_hosts());
  check_delay(delay);
}

TEST_CASE_METHOD(PlatformSandbox, "A platform's profile is honoured if it holds one value") {
  const std::string trace = R"(<trace id="t" periodicity="9">0 100</trace>
<trace_connect kind="BANDWIDTH" trace="t" element="l"/>)";
  const auto [inside, profile, delay] = GENERATE_COPY(table<std::string, std::string, double>({
      {link(R"(bandwidth_file="f")"), "0 100", 2 * 0.25 + 400.0 / 100 + 1},
      {link(R"(latency_file="f")"), "# s\r\n0 2\r\n5 2\r\nLOOPAFTER 5\r\n",
       2 * 2 + 400.0 / 200 + 1},
      {link(R"(state_file="f")"), "3 1\n", plain_delay},
      {R"(<link id="l" bandwidth="200Bps"/><host id="c" speed="1f" speed_file="f"/>)",
       "0 1\n1 0.5\n", 400.0 / 200 + 1},
      {link() + trace, "", 2 * 0.25 + 400.0 / 100 + 1},
      // No request passes these.
      {link() + R"(<link id="k" bandwidth="1Bps" state_file="f"/>)", "3 0\n", plain_delay},
      {link() + R"(<host id="c" speed="1f" state_file="f"/>)", "3 0\n", plain_delay},
  }));
  INFO(inside);
  write_platform(two_hosts(inside));
  write("f", profile);
  check_delay(delay);
}

TEST_CASE_METHOD(PlatformSandbox, "A platform in which something in use changes is refused") {
  const std::string trace = R"(<trace id="t" file="f" periodicity="9"/><trace_connect trace="t" )";
  const auto [inside, profile, cause] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {link(R"(bandwidth_file="f")"), "0 100\n5 10\n", R"(p.xml:5: bandwidth_file="f")"},
      {link(R"(latency_file="f")"), "5 1\n", "it changes link l"},
      {link(R"(latency_file="f")"), "STOCHASTIC LOOP\nDET 1 EXP 1\n", "it changes link l"},
      {link(R"(state_file="f")"), "5 0\n", "links cannot fail"},
      {link() + R"(<host id="0" speed="1f" state_file="f"/>)", "5 0\n6 1\n", "hosts cannot fail"},
      {link() + trace + R"(element="b"/>)", "5 0\n", "it turns host b off"},
      {link() + trace + R"(element="B"/>)", "5 0\n", "it has no host B"},
      {link() + trace + R"(element="k" kind="LATENCY"/>)", "0 1\n", "k is not a <link>"},
      {link(R"(bandwidth_file="f")"), "0 1\n1 fast\n", "f:2: a line of a profile"},
      {link(R"(bandwidth_file="f")"), "", "the profile f holds no value"},
      {link(R"(bandwidth_file="g")"), "", "p.xml:5: the profile g cannot be read"},
  }));
  write_platform(two_hosts(inside));
  write("f", profile);
  CHECK_THAT(refusal(), Contains(cause));
}

TEST_CASE_METHOD(PlatformSandbox, "A platform's profiles count in the identity of a point") {
  write_platform(two_hosts(link(R"(bandwidth_file="f")")));
  const std::string resumed = command() + " -o r.h5 --format json --measures delay";
  write("f", "0 100\n");
  REQUIRE(run(resumed).exit_code == 0);
  CHECK_THAT(run(resumed).err, Contains("already holds 1 of 1"));
  write("f", "0 10\n");
  const auto changed = run(resumed);
  CHECK(changed.exit_code == 2);
  CHECK_THAT(changed.err, Contains("r.h5") && !Contains("already holds"));
  check_delay(2 * 0.25 + 400.0 / 10 + 1);
}

TEST_CASE_METHOD(PlatformSandbox, "A platform may be in any common encoding") {
  const auto [encoding, mark] = GENERATE(table<std::string, std::string>(
      {{"UTF-8", "\uFEFF"}, {"UTF-16LE", "\uFEFF"}, {"UTF-16BE", "\uFEFF"}, {"ISO-8859-1", "\n"}}));
  write("text", fmt::format(R"({}<?xml version="1.0" encoding="{}"?>
<!-- ---- & ---- --><platform version="4.1"><zone id="z" routing="Full">
<host id="é&amp;" speed="1f"/><host id="b" speed="1f"/>{}
<route src="é&amp;" dst="b"><link_ctn id="l"/></route></zone></platform>)",
                            mark, encoding, link(R"(state_file="on")")));
  write("a/on", "0 1\n");
  REQUIRE(run("iconv -f UTF-8 -t " + encoding + " text > a/p.xml").exit_code == 0);
  check_delay(plain_delay, R"(network.platform=a/p.xml memories.hosts=["é&"])");
}

}  // namespace
}  // namespace crosspoint
