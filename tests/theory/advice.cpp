#include "models/advice/advice.hpp"

#include <fmt/format.h>

#include "bench/trials.hpp"
#include "models/catalogue.hpp"
#include "support/lists.hpp"
#include "support/text_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint::advice_tests {
namespace {

using Catch::Contains;

std::vector<const Model*> every_model() {
  return mapped(all_models(), [](const Model& model) { return &model; });
}

TEST_CASE("The sizes of errors are their median, their ninth decile and their worst") {
  const ErrorSizes sizes = ErrorSizes::of({0.1, -0.2, 0.3, 0.4, -1, 0.5, 0.6, 0.7, -0.8, 0.9});
  CHECK(sizes.points == 10);
  CHECK(sizes.median == 0.6);
  CHECK(sizes.ninth_decile == 0.9);
  CHECK(sizes.worst == 1);
}

TEST_CASE("Advice follows from the table of errors") {
  const auto [own, other, best] = GENERATE(table<std::string, std::string, std::string>(
      {{"0.012,0.031,0.25", "0.001,0.04,0.05", "kruskal-snir"},
       {"0.012,0.031,0.25", "0.001,0.03,0.05", "queueing-network"}}));
  const AccuracyTable errors =
      accuracy_from_csv(to_csv({}) + "kruskal-snir,output queues,under light load,delay,40," + own +
                        "\nqueueing-network,output queues,under light load,delay,50," + other +
                        "\ndecomposition,output queues,under light load,delay,50,0.02,0.11,0.3\n");
  const Scenario scenario = scenario_of("count=16 load=0.3 buffer=unbounded");
  const Adviser adviser(scenario, errors);
  CHECK(adviser.recommend(every_model())->name == best);
  CHECK(adviser.trust_in(model_named("kruskal-snir")) ==
        "is usually within 2% here (output queues under light load: of 40 points, nine in ten were "
        "within 4% and the worst was 25% off)");
  CHECK_FALSE(adviser.weakness_of(model_named("kruskal-snir")));
  CHECK_THAT(adviser.weakness_of(model_named("decomposition")).value(),
             Contains("up to 30% in delay"));

  const Scenario heavy = scenario_of("count=16 load=0.8 buffer=unbounded");
  CHECK(Adviser(heavy, errors).trust_in(model_named("kruskal-snir")) ==
        "has not been measured on output queues near saturation");
}

TEST_CASE("An exact model is recommended before the best approximation") {
  const std::string repeats = "topology=crossbar switching=circuit outstanding=1 load=1 ";
  const auto all = every_model();
  CHECK(recommended_model(all, scenario_of(repeats + "count=8"))->name == "bhandarkar");
  CHECK(recommended_model(all, scenario_of(repeats + "count=64"))->name == "repeating-crossbar");
  CHECK(recommended_model(all, scenario_of("count=64 load=1"))->name == "joint-switch");
  CHECK(recommended_model(all, scenario_of("count=64 load=1 radix=4"))->name == "queueing-network");
  CHECK(known_weakness(model_named("decomposition"),
                       scenario_of("count=64 load=0.3 pattern=biased bias=0.7")));
  CHECK_FALSE(known_weakness(model_named("decomposition"), scenario_of("count=64 load=0.3")));
}

TEST_CASE("A load is light up to 70% of saturation, in any unit of time") {
  const double unit = GENERATE(0.01, 1.0, 100.0);
  const auto regime_at = [&](double utilization, const std::string& more) {
    return regime_of(scenario_of(fmt::format(
        "topology=crossbar timing=asynchronous count=4 memories.count=16 load={} service={} {}",
        4 * utilization / unit, unit, more)));
  };
  CHECK(regime_at(0.69, "") == Regime::light);
  CHECK(regime_at(0.71, "") == Regime::near_saturation);
  CHECK(regime_at(0.71, "memories.queue=1") == Regime::lossy);
  CHECK(regime_at(0.01, "outstanding=2") == Regime::stalling);
}

TEST_CASE("The measured errors name models and families that exist, and meet their targets") {
  const AccuracyTable& errors = measured_accuracy();
  for (const auto& [key, sizes] : errors) {
    CHECK(model_named(key.model).role == Model::Role::predicts);
    CHECK((key.family == all_random_systems ||
           std::ranges::count(Family::all(), key.family, &Family::name) == 1));
  }
  const auto [regime, measure, median, ninth_decile] = GENERATE(
      table<Regime, std::string, double, double>({{Regime::light, "delay", 0.02, 0.08},
                                                  {Regime::stalling, "throughput", 0.02, 0.07},
                                                  {Regime::stalling, "delay", 0.02, 0.07},
                                                  {Regime::saturation, "throughput", 0.04, 0.12}}));
  const ErrorSizes sizes =
      errors.at({"queueing-network", all_random_systems, to_string(regime), measure});
  CHECK(100 * sizes.points >= 95 * bench::measured_systems);
  CHECK(sizes.median <= median);
  CHECK(sizes.ninth_decile <= ninth_decile);
}

TEST_CASE("The manual's table of models is that of the measured errors") {
  CHECK_THAT(read_text_file(CROSSPOINT_SOURCE_DIR "/docs/guides/accuracy.md"),
             Contains(bench::table_of_families(measured_accuracy())));
}

// A change to a model or to the simulator that makes an error worse calls for a new campaign.
TEST_CASE_METHOD(Sandbox, "The first random systems still keep within the measured errors",
                 "[long]") {
  const std::size_t number = GENERATE(range(0, 24));
  const bench::Trial trial =
      bench::try_system(bench::random_system(bench::measured_seed, number, *this / ""));
  CHECK_FALSE(trial.all.empty());
  for (const auto& [key, sizes] : bench::tabulate(trial.all)) {
    CAPTURE(number, key.model, key.family, key.regime, key.measure);
    constexpr double last_digit = 1e-4;
    CHECK(sizes.worst <= measured_accuracy().at(key).worst + last_digit);
  }
}

TEST_CASE_METHOD(Sandbox, "Where no model fits, solve gives the cost and the two nearest models") {
  const auto result =
      run("crosspoint solve" + set_options("count=8 load=0.3 routing=renewal link_delay=2"));
  CHECK(result.exit_code == 0);
  CHECK_THAT(result.out, Contains("crosspoints"));
  CHECK_THAT(result.err, Contains("decomposition, which does not model network.link_delay = 2"));
  CHECK(occurrences(", which ", result.err) == 2);

  const auto bounded = run("crosspoint solve" +
                           set_options("count=16 radix=4 load=0.3 packets=2 processors.queue=4"));
  CHECK_THAT(bounded.out, Contains("throughput_bound"));
  CHECK_THAT(bounded.err, Contains("queueing-network, which needs requests of one packet"));
}

}  // namespace
}  // namespace crosspoint::advice_tests
