#include "tests/support/platforms.hpp"

#include <fmt/format.h>

#include "tests/support/catch.hpp"

namespace crosspoint {

std::string PlatformSandbox::link(const std::string& attributes) {
  return fmt::format(R"(<link id="l" bandwidth="200Bps" latency="0.25s" {}/>)", attributes);
}

std::string PlatformSandbox::two_hosts(const std::string& inside) {
  return fmt::format(
      R"(<zone id="z" routing="Full"><host id="a" speed="1f"/><host id="b" speed="1f"/>
{}
<route src="a" dst="b"><link_ctn id="l"/></route></zone>)",
      inside);
}

std::string PlatformSandbox::cluster(const std::string& attributes) {
  return R"(<cluster id="c" prefix="n" suffix="" radical="0-7" speed="1f" bw="200Bps" lat="0.25s" )" +
         attributes + "/>";
}

std::string PlatformSandbox::config(const std::string& key, const std::string& value) {
  return fmt::format(R"(<config><prop id="{}" value="{}"/></config>)", key, value);
}

void PlatformSandbox::write_platform(const std::string& elements) const {
  write("p.xml", R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
)" + elements + "\n</platform>\n");
}

std::string PlatformSandbox::command(const std::string& settings) {
  return "crosspoint run" +
         set_options(
             "topology=platform network.platform=p.xml count=1 think=1 request_size=100 "
             "reply_size=300 replications=2") +
         set_options(settings);
}

nlohmann::json PlatformSandbox::rows(const std::string& measure,
                                     const std::string& settings) const {
  const Result result = run(command(settings) + " --format json --measures " + measure);
  INFO(result.err);
  REQUIRE(result.exit_code == 0);
  return nlohmann::json::parse(result.out);
}

void PlatformSandbox::check_delay(double expected, const std::string& settings) const {
  const nlohmann::json found = rows("delay,waiting", settings);
  REQUIRE(found.size() == 3);  // The model predicts no waiting.
  for (const auto& row : found) {
    INFO(row);
    CHECK(row["value"].get<double>() / expected ==
          Approx(row["measure"] == "delay" ? 1 : 0).margin(1e-9).epsilon(0));
  }
}

std::string PlatformSandbox::refusal(const std::string& settings) const {
  const Result result = run(command(settings) + " --dry-run");
  INFO(result.err);
  CHECK(result.exit_code == 2);
  CHECK(result.out.empty());
  CHECK_THAT(result.err, Catch::StartsWith("crosspoint: error:") && !Catch::Contains("acktrace"));
  return result.err;
}

}  // namespace crosspoint
