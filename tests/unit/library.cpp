#include <crosspoint/crosspoint.hpp>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using Values = OwnModel::Values;

/// Two processors that always ask keep 3/2 of two modules busy.
Campaign crossbar_campaign() {
  Campaign campaign;
  campaign.set("network.topology", "crossbar").set("network.switching", "circuit");
  return campaign.set("processors.count", 2).set("processors.load", 1);
}

OwnModel constant(const std::string& name, const Values& values) {
  return {name, [values](const System&) { return values; }};
}

TEST_CASE("The library judges a model of the user's beside its own") {
  const Records records = crossbar_campaign()
                              .add_model(constant("high", {{"bandwidth", 1.8}}))
                              .add_model(constant("full", {{"delay", HUGE_VAL}}))
                              .add_model(constant("typo", {{"bandwith", 1}}))
                              .run();
  CHECK(records.at("bandwidth", "strecker").value == 1.5);
  CHECK(records.at("bandwidth", "strecker").verdict == "within");
  const Record high = records.at("bandwidth", "high");
  CHECK(*high.error == Approx(0.2).margin(2 * *high.error_half_width));
  CHECK(high.verdict == "outside");
  CHECK(records.at("delay", "full").status == "saturated");
  CHECK(records.at("delay", "typo").status == "failed");
  CHECK_THAT(records.warnings().at(0), Contains("did you mean bandwidth?"));
}

TEST_CASE("A model of the user's reads the system by its keys") {
  Values seen;
  OwnModel model{"reader", [&](const System& system) {
                   seen = {{"modules", system.number("memories.count")},
                           {"load", system.number("processors.load", 1)},
                           {"service", system.number("memories.service", 1)},
                           {"outstanding", system.number("processors.outstanding")},
                           {"share", system.share(1, 0)}};
                   return Values{{"throughput", 1}};
                 }};
  model.fits = [](const System& system) {
    return system.text("network.arbiter") == "oldest-first";
  };
  const Records records = crossbar_campaign()
                              .set("processors.load", "[0.25, 0.5]")
                              .set("memories.service", "{ uniform = [1, 4] }")
                              .set("traffic.pattern", "hot-spot")
                              .set("traffic.fraction", 0.5)
                              .set("sweep.network.arbiter", R"(["random", "oldest-first"])")
                              .add_model(model)
                              .solve();
  CHECK(seen == Values{{"modules", 2},
                       {"load", 0.5},
                       {"service", 2.5},
                       {"outstanding", HUGE_VAL},
                       {"share", 0.75}});
  CHECK(records.at("throughput", "reader", 1).swept.at("network.arbiter") == "oldest-first");
  CHECK_THROWS_AS(records.at("throughput", "reader", 0), std::out_of_range);
}

TEST_CASE("The library refuses bad input with a standard exception") {
  CHECK_THROWS_AS(crossbar_campaign().set("processors.laod", 1).run(), std::invalid_argument);
  CHECK_THROWS_WITH(crossbar_campaign().add_model(constant("Patel", {})).run(), Contains("taken"));
  CHECK_THROWS_WITH(crossbar_campaign().use_threads(0), Contains("1 to 1024"));
  CHECK_THROWS_WITH(Campaign("absent.toml").solve(), Contains("cannot read"));
}

TEST_CASE_METHOD(Sandbox, "The library gives the program's table and files, on SimGrid too") {
  const Records records = Campaign(CROSSPOINT_SOURCE_DIR "/data/examples/fat-tree.toml")
                              .set("run.replications", 2)
                              .set("run.precision", "")
                              .set("run.warmup", 0)
                              .set("run.length", 1e-3)
                              .run();
  records.save(*this / "r.h5");
  records.save_report(*this / "r.html");
  std::ostringstream table;
  records.print(table);
  const auto shown = run("crosspoint show r.h5");
  CHECK(shown.exit_code == 0);
  CHECK_THAT(table.str(), Contains(shown.out) && Contains("simgrid"));
  CHECK(run("crosspoint report r.h5").out == read("r.html"));
  CHECK(std::to_string(records.all().size()) + "\n" ==
        run("crosspoint show r.h5 --format csv | sed 1d | wc -l").out);
}

}  // namespace
}  // namespace crosspoint
