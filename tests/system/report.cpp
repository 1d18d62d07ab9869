// Reports, opened in Chromium with no network.
#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using nlohmann::json;

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '%' ? 3 : 1) {
    plain += text[at] == '%'
                 ? static_cast<char>(std::stoi(std::string(text.substr(at + 1, 2)), nullptr, 16))
                 : text[at];
  }
  return plain;
}

/// What page_probe.js finds in r.html, which must be free of errors and of empty figures.
json open_report(const Sandbox& sandbox) {
  std::string page = sandbox.read("r.html");
  const std::string probe =
      sandbox.run("cat '" CROSSPOINT_SOURCE_DIR "/tests/system/page_probe.js'").out;
  sandbox.write("probed.html", page.insert(page.find("</head>"), "<script>" + probe + "</script>"));
  const std::string shown =
      sandbox
          .run(
              "unshare --net --map-root-user chromium --headless --no-sandbox --disable-gpu "
              "--user-data-dir=profile "
              "--window-size=1200,900 --virtual-time-budget=60000 --dump-dom probed.html")
          .out;
  const std::size_t start = shown.rfind("<body>SEEN ") + 11;
  REQUIRE(start > 11);
  json seen = json::parse(percent_decoded(shown.substr(start, shown.rfind(" END") - start)));
  CHECK(seen["errors"] == json::array());
  for (const json& figure : seen["figures"]) {
    INFO(figure["title"]);
    CHECK(figure["colouredPixels"] > 20);
    CHECK(figure["png"] == "data:image/png;base64,");
    CHECK_FALSE(figure["hover"].get<std::string>().empty());
  }
  return seen;
}

std::vector<std::string> titles(const json& seen) {
  std::vector<std::string> all;
  std::ranges::transform(seen["figures"], std::back_inserter(all),
                         [](const json& figure) { return figure["title"]; });
  return all;
}

TEST_CASE_METHOD(Sandbox, "A report opens with findings, and has every chart", "[long]") {
  REQUIRE(
      run("crosspoint run -o r.h5 --report r.html" +
          set_options("count=8 queue=unbounded sweep.network.switch=[\"blocking\",\"turn-back\"] "
                      "sweep.processors.load=[0.25,0.5,1]"))
          .exit_code == 0);
  CHECK(run("crosspoint report r.h5").out == read("r.html"));
  const json seen = open_report(*this);
  CHECK_THAT(seen["findings"], Contains("saturates between load 0.5 and 1") &&
                                   Contains("turn-back has the highest throughput") &&
                                   Contains("The model decomposition is within tolerance"));
  CHECK(titles(seen) ==
        std::vector<std::string>{
            "throughput against load", "delay against throughput", "Error in throughput",
            "Error in delay", "Mean queue length by stage and port",
            "Mean number waiting or in service", "Share of the requests that take longer",
            "Best throughput against crosspoints"});
  CHECK_THAT(seen["figures"][0]["hover"],
             Contains("blocking, load 0.25: simulation") && Contains(" ± "));
  CHECK_THAT(seen["figures"][0]["csv"],
             Contains(",blocking,0.25,throughput,decomposition,solved,0.25,"));
}

TEST_CASE_METHOD(Sandbox, "A report suits any kind of scenario", "[long]") {
  const std::string command =
      GENERATE("solve \"$examples/alice.toml\"", "run \"$examples/state-space.toml\"",
               "run \"$examples/fft.toml\"", "run \"$examples/finite-queues.toml\"",
               "solve \"$examples/lin-figures.toml\"");
  INFO(command);
  REQUIRE(run("crosspoint " + command + " --report r.html").exit_code == 0);
  const json seen = open_report(*this);
  CHECK(seen["figures"].size() >= 2);
  CHECK_THAT(seen["findings"], Contains("Performance"));
}

TEST_CASE_METHOD(Sandbox, "Users' text stays text in the page and in its downloads", "[long]") {
  const std::string markup = "</script><img src=x onerror=alert(1)><!-- <b>{title} & é";
  const std::string scenario = "title = '" + markup +
                               "'\nprocessors = { count = 2, load = 0.5 }\n"
                               "[[case]]\nname = '=1+1'\n[[case]]\nname = '" +
                               markup + "'\nnetwork.buffer = 1\n";
  write("s.toml", scenario);
  REQUIRE(run("crosspoint run s.toml --report r.html").exit_code == 0);
  const json seen = open_report(*this);
  CHECK(seen["injected"] == 0);
  CHECK(seen["title"] == markup);
  CHECK(seen["scenario"] == scenario);
  CHECK_THAT(seen["findings"], Contains(markup));
  CHECK_THAT(seen["figures"][0]["csv"], Contains("\n'=1+1,throughput") && Contains(markup));
}

}  // namespace
}  // namespace crosspoint
