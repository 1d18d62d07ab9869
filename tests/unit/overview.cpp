// What people read, from results that are made by hand.
#include "report/text/overview.hpp"

#include <fmt/ranges.h>

#include <sstream>

#include "campaign/results/reading.hpp"
#include "campaign/results/saturation.hpp"
#include "campaign/results/scores.hpp"
#include "campaign/runner.hpp"
#include "report/prose/wording.hpp"
#include "report/text/summary.hpp"
#include "report/text/text_grid.hpp"
#include "scenario/keys/synonyms.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

/// A queue that carries up to 0.55. `sound` knows that, and `hopeful` does not.
PointResult queue_at(double load) {
  const bool is_steady = load < 0.55;
  const double throughput = std::min(load, 0.55);
  const std::string status = is_steady ? "converged" : "saturated";
  const auto delay = is_steady ? std::optional(1 / (0.55 - load)) : std::nullopt;
  return {
      .coordinates = {"", {{load}}},
      .confidence = 0.95,
      .tolerance = 0.05,
      .engine = "plain",
      .rows = {{status, "throughput", "simulation", throughput, 0.001},
               {status, "delay", "simulation", delay, delay ? std::optional(0.01) : std::nullopt},
               is_steady ? Row{"solved", "delay", "sound", delay, {}, 0, 0, "within"}
                         : Row{"saturated", "delay", "sound"},
               {"solved", "delay", "hopeful", 3, {}, {}, {}, load < 0.3 ? "within" : "outside"}},
      .recommended = "sound"};
}

Results queue_results() {
  return {.swept_keys = {"processors.load"},
          .points = {queue_at(0.2), queue_at(0.4), queue_at(0.6), queue_at(0.8)}};
}

TEST_CASE("A model that saturates with the simulation was right") {
  const Results results = queue_results();
  const std::vector<Score> scores = scores_of(results, Curves(results), {"delay"});
  REQUIRE(scores.size() == 2);
  CHECK(scores[0].model == "sound");
  CHECK(scores[0].within == 4);
  CHECK(scores[1].outside == 3);
  CHECK(scores[1].missed_saturation == 2);
  CHECK(scores[1].holds_up_to == 0.2);
}

TEST_CASE("A curve saturates at its throughput only if that stays flat") {
  Results results = queue_results();
  CHECK(saturation_of(results, Curves(results), 0)->estimate == 0.55);
  results.points[3].rows[0].value = 0.7;
  CHECK_FALSE(saturation_of(results, Curves(results), 0)->estimate);
  results.points.pop_back();
  CHECK_FALSE(saturation_of(results, Curves(results), 0)->estimate);
  std::ostringstream text;
  write_overview(text, results, {"throughput", "delay"});
  CHECK_THAT(text.str(), Contains("between load 0.4 and 0.6"));
}

TEST_CASE("The chart puts each point in its place") {
  std::ostringstream text;
  write_overview(text, queue_results(), {"delay"});
  // The 57 columns span the loads from 0.2 to 0.8, so 0.4 is in column 19 and 0.55 in column 33.
  CHECK_THAT(text.str(),
             Contains("6.67 ┤" + std::string(18, ' ') + "·o" + std::string(13, ' ') + "┆") &&
                 Contains("2.86 ┤o·"));
}

std::string overview_of(const std::string& settings) {
  const Study study = parse_study("", {}, overrides_of(settings));
  const Results results = run_study(study, plan_for(study, true, {"none"}));
  std::ostringstream text;
  write_overview(text, results, headline_measures(results));
  return fmt::to_string(fmt::join(wrapped(text.str(), SIZE_MAX), ""));
}

TEST_CASE("A hot module saturates a system whose throughput goes on rising") {
  // The module gets 4 times the load, and is full at 0.25. At 0.8 the others still get 0.6.
  CHECK_THAT(
      overview_of("count=16 topology=crossbar buffer=unbounded pattern=hot-spot fraction=0.2 "
                  "precision=0.1 sweep.processors.load=[0.1,0.2,0.8]"),
      Contains("saturates between load 0.2 and 0.8"));
}

TEST_CASE("The delay decides among all designs that tie in throughput") {
  // Neither holds the processors back, and the slower links add two cycles.
  CHECK_THAT(overview_of("count=4 load=0.05 outstanding=8 sweep.network.link_delay=[1,2]"),
             Contains("link delay 1 is best (delay"));
}

TEST_CASE("A machine is judged by its transactions, and not by those of each customer") {
  CHECK_THAT(
      overview_of(
          R"(machine.bank=[{name="a",count=4,service=1,next="a"}] sweep.machine.population=[1,8])"),
      Contains("population 8 is best (transaction rate"));
}

TEST_CASE("Points without a result are named first") {
  Results results = queue_results();
  std::ranges::for_each(results.points,
                        [](PointResult& point) { point.state = PointResult::State::done; });
  results.points[0] = {.coordinates = results.points[0].coordinates};
  results.points[1].rows = {{"deadlocked", "throughput", "simulation"}};
  std::ostringstream text;
  write_overview(text, results, {"throughput"});
  CHECK_THAT(
      text.str(),
      Catch::StartsWith(
          "1 of 4 points are not done yet; the simulation deadlocks at 1 point (load 0.4).") &&
          Contains("0.2   pending"));
}

TEST_CASE("Small probabilities get exponents") {
  CHECK(to_string(Reading{"", 2.134e-5, 3.1e-6}) == "2.1e-05 ± 3e-06");
  CHECK(to_string(Reading{"", 0.25, 0.0004}) == "0.2500 ± 0.0004");
  const auto loss = [](double load, double value) {
    return PointResult{
        .coordinates = {"", {{load}}},
        .rows = {{"converged", "loss_probability", "simulation", value, value / 10}}};
  };
  std::ostringstream text;
  write_summary(text,
                {.swept_keys = {"processors.load"}, .points = {loss(0.1, 3e-9), loss(0.9, 0.2)}},
                {"loss_probability"});
  CHECK_THAT(text.str(), Contains("3.00e-09 ± 3.0e-10") && Contains("0.200 ± 0.020"));
}

TEST_CASE("Measures are put in words") {
  CHECK(measure_in_words("delay_p99_class_2") == "99th percentile of delay of class 2");
  CHECK(measure_in_words("utilization_link_2_17") == "utilization of line 17 out of stage 2");
  CHECK(measure_in_words("occupancy_stage_3_at_40") == "occupancy of stage 3 at cycle 40");
  CHECK(measure_in_words("cycle_time[my_state]") == "cycle time of my_state");
}

TEST_CASE("A suggestion helps or stays silent") {
  const auto [typed, meant] = GENERATE(table<std::string, std::string>({
      {"network.combining", R"(network.switch = "combining")"},
      {"network.buffer_size", "network.buffer"},
      {"buffer_size", "network.buffer"},
      {"network.bufer", "network.buffer"},
      {"netwrok.radix", "network.radix"},
      {"network.load", "processors.load"},
      {"traffic.injection_rate", "processors.load"},
      {"cores", "processors.count"},
      {"cores.count", "processors.count"},
      {"network.num_banks", "memories.count"},
      {"banks.latency", "memories.latency"},
      {"network.latency", "network.link_delay"},
      {"network.link_latency", "network.link_delay"},
      {"network.num_vcs", "network.channels"},
      {"network.topo", "network.topology"},
      {"network.colour", ""},
      {"network.caching", ""},
      {"processors.clock", ""},
      {"traffic.size", ""},
      {"memories.size", ""},
      {"memories.number", "memories.count"},
      {"traffic.hotspot", R"(traffic.pattern = "hot-spot")"},
      {"count", ""},
  }));
  INFO(typed);
  CHECK(key_meant_by(typed).value_or("") == meant);
}

TEST_CASE("Measures are known by other tools' words") {
  CHECK(measure_meant_by("latency") == "delay");
  CHECK(measure_meant_by("latency_p99") == "delay_p99");
  CHECK(measure_meant_by("throughput_core_3") == "throughput_processor_3");
  CHECK(measure_meant_by("bank_utilization") == "memory_utilization");
  CHECK_FALSE(measure_meant_by("energy"));
}

TEST_CASE("A run tells why it goes on, which changes no digit") {
  const auto [settings, reason] = GENERATE(table<std::string, std::string>({
      {"count=4 load=0.1 burst=200 idle=200", "burst"},
      {"count=2 load=0.97 buffer=unbounded precision=0.05", "near saturation"},
      {"count=4 load=0.5 run.length=1000", "run.length takes it to"},
  }));
  std::string reasons;
  const Outcome watched =
      simulate(scenario_of(settings),
               {.on_look = [&](const Interim& now) { reasons += now.reason + "\n"; }});
  CHECK_THAT(reasons, Contains(reason));
  CHECK(watched.value_of({Quantity::delay}) ==
        simulate(scenario_of(settings)).value_of({Quantity::delay}));
}

}  // namespace
}  // namespace crosspoint
