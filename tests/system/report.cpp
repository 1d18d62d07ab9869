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
    CHECK(figure["marks"] > 1);
    CHECK(figure["lowest"] >= -0.5);  // A map's first row of tiles is centred on 0.
    CHECK_THAT(figure["title"], !Contains("_"));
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

TEST_CASE_METHOD(Sandbox, "A report opens with the answer, and has every chart", "[long]") {
  REQUIRE(
      run("crosspoint run -o r.h5 --report r.html" +
          set_options("count=8 queue=unbounded sweep.network.switch=[\"blocking\",\"turn-back\"] "
                      "sweep.processors.load=[0.25,0.5,1]"))
          .exit_code == 0);
  CHECK(run("crosspoint report r.h5").out == read("r.html"));
  const json seen = open_report(*this);
  REQUIRE(seen["answer"].size() == 3);
  CHECK_THAT(seen["answer"][0], Contains("at load 1, turn-back is best"));
  CHECK_THAT(seen["answer"][1], Contains("between load 0.5 and 1 for blocking and turn-back"));
  CHECK_THAT(seen["answer"][2],
             Contains("joint-switch, is within ±5% of the simulation at 6 of 6"));
  CHECK_THAT(seen["scoreboard"], Contains("decomposition") && Contains("holds up to load 0.5"));
  CHECK(seen["pictures"] == json{true, false});
  CHECK(titles(seen) == std::vector<std::string>{
                            "Delay against load", "Error in throughput of the recommended model",
                            "Error in delay of the recommended model", "Throughput against load",
                            "Delay against throughput", "Mean queue length by stage and port",
                            "Mean number waiting or in service",
                            "Share of the requests that take longer"});
  const json& lead = seen["figures"][0];
  CHECK(lead["legend"] == json{"blocking", "turn-back", "model joint-switch"});
  CHECK_THAT(lead["hover"], Contains("blocking, load 0.25: simulation") && Contains(" ± "));
  CHECK_THAT(lead["csv"], !Contains("decomposition"));
  CHECK_THAT(seen["withAllModels"]["csv"], Contains(",blocking,0.25,delay,decomposition,solved,"));
  CHECK_THAT(seen["figures"][2]["csv"],
             Contains(",blocking,1,delay,joint-switch,saturated,,,,within"));
}

TEST_CASE_METHOD(Sandbox, "A report of one point has no chart of one dot", "[long]") {
  REQUIRE(run("crosspoint run --report r.html" + set_options("count=8 load=0.5")).exit_code == 0);
  CHECK(titles(open_report(*this)).at(0) == "Mean queue length by stage and port");
}

TEST_CASE_METHOD(Sandbox, "A report suits any kind of scenario", "[long]") {
  const std::string command =
      GENERATE("solve \"$examples/alice.toml\"", "run \"$examples/state-space.toml\"",
               "run \"$examples/fft.toml\"", "run \"$examples/finite-queues.toml\"",
               "solve \"$examples/lin-figures.toml\"", "run --example core-to-bank");
  INFO(command);
  REQUIRE(run("crosspoint " + command + " --report r.html").exit_code == 0);
  const json seen = open_report(*this);
  CHECK_FALSE(seen["figures"].empty());
  CHECK_FALSE(seen["pictures"].empty());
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
  CHECK_THAT(seen["figures"][0]["csv"], Contains("\n'=1+1,delay") && Contains(markup));
}

}  // namespace
}  // namespace crosspoint
