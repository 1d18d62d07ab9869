#include <crosspoint/crosspoint.hpp>
#include <latch>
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
  const auto shown = run("crosspoint show r.h5 --tables");
  CHECK(shown.exit_code == 0);
  CHECK_THAT(table.str(), Contains(shown.out) && Contains("simgrid"));
  std::ostringstream overview;
  records.print_overview(overview);
  CHECK_THAT(overview.str(), Contains(run("crosspoint show r.h5").out) && Contains("verdict"));
  CHECK(run("crosspoint report r.h5").out == read("r.html"));
  CHECK(std::to_string(records.all().size()) + "\n" ==
        run("crosspoint show r.h5 --format csv | sed 1d | wc -l").out);
}

Campaign three_loads() {
  return crossbar_campaign().set("sweep.processors.load", "[0.9, 0.6, 0.3]").use_threads(1);
}

TEST_CASE_METHOD(Sandbox,
                 "A stopped run keeps its points, and goes on to the digits of a whole one") {
  // The model holds the second point up until the run has been stopped.
  std::latch stopped(1);
  const OwnModel gate{"gate", [&](const System& system) {
                        if (system.number("processors.load") < 0.9) {
                          stopped.wait();
                        }
                        return Values{{"bandwidth", 1}};
                      }};
  const Campaign campaign = three_loads().add_model(gate);
  std::stop_source stop;
  const auto stop_after_one = [&](const Campaign::Progress& progress) {
    if (progress.points_done == 1 && stop.request_stop()) {
      stopped.count_down();
    }
  };
  const Records part = campaign.run_with(
      {.results_file = *this / "r.h5", .on_progress = stop_after_one, .stop = stop.get_token()});
  CHECK(part.pending() == 2);
  CHECK(files() == std::vector<std::string>{"r.h5"});
  const Records loaded = Records::load(*this / "r.h5");
  CHECK(loaded.pending() == 2);
  CHECK(loaded.at("bandwidth", "simulation").value == part.at("bandwidth", "simulation").value);
  const auto shown = run("crosspoint show r.h5");
  CHECK(shown.exit_code == 0);
  CHECK_THAT(shown.err, Contains("2 of 3 points are not done yet"));

  CHECK(campaign.run_with({.results_file = *this / "r.h5"}).pending() == 0);
  campaign.run().save(*this / "whole.h5");
  CHECK(read("r.h5") == read("whole.h5"));
}

TEST_CASE_METHOD(Sandbox,
                 "An exception from the callback ends an endless point, and keeps the rest") {
  const Campaign campaign =
      crossbar_campaign().set("sweep.run.length", "[10, 1000000000]").use_threads(1);
  const auto give_up = [](const Campaign::Progress& progress) {
    if (progress.points_done == 1 && progress.ticks > 10'000) {
      throw std::runtime_error("enough");
    }
  };
  CHECK_THROWS_WITH(campaign.run_with({.results_file = *this / "r.h5", .on_progress = give_up}),
                    "enough");
  CHECK(Records::load(*this / "r.h5").pending() == 1);
}

TEST_CASE_METHOD(Sandbox,
                 "A resumed run does the new points only, and solves the user's models anew") {
  Campaign::Progress last;
  const Campaign::RunOptions options{
      .results_file = *this / "r.h5",
      .on_progress = [&](const Campaign::Progress& progress) { last = progress; }};
  three_loads().set("sweep.processors.load", "[0.6]").run_with(options);
  three_loads().run_with(options);
  CHECK(last.points == 2);
  CHECK(last.points_done == 2);
  for (const double value : {1.0, 2.0}) {
    const Records records =
        three_loads().add_model(constant("mine", {{"bandwidth", value}})).run_with(options);
    CHECK(records.at("bandwidth", "mine").value == value);
    CHECK(last.ticks == 0);
  }
}

TEST_CASE_METHOD(Sandbox, "The library replaces a file of another study only when it is told to") {
  const auto file = *this / "r.h5";
  three_loads().solve_with({.results_file = file});
  const std::string bytes = read("r.h5");
  CHECK_THROWS_AS(crossbar_campaign().solve_with({.results_file = file}), std::invalid_argument);
  CHECK(read("r.h5") == bytes);
  crossbar_campaign().solve_with({.results_file = file, .overwrite = true});
  CHECK(Records::load(file).points() == 1);
  CHECK_THROWS_WITH(crossbar_campaign().solve_with({.overwrite = true}),
                    Contains("without a results_file"));
  CHECK_THROWS_AS(Records::load(*this / "absent.h5"), std::invalid_argument);
}

TEST_CASE_METHOD(Sandbox, "The library warns of outdated points, and recomputes them") {
  REQUIRE(run("cp \"$source\"/tests/data/version-0.1.0/* .").exit_code == 0);
  const auto file = *this / "results.h5";
  CHECK_THAT(Records::load(file).warnings().back(), Contains("2 of 2 points are outdated"));
  const Campaign campaign(*this / "study.toml");
  CHECK(campaign.run_with({.results_file = file, .recompute = true}).warnings() ==
        campaign.run().warnings());
}

}  // namespace
}  // namespace crosspoint
