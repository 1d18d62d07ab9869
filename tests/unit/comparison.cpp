#include "campaign/results/comparison.hpp"

#include "campaign/runner.hpp"
#include "report/prose/sentences.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/intervals/estimate.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {
namespace {

/// A point whose replications gave these delays; none if it saturated.
PointResult point(const std::string& name, double load, const std::vector<double>& delays) {
  Row row{"saturated", "delay", "simulation"};
  if (!delays.empty()) {
    const Estimate mean = estimate(delays, 0.95);
    row = {"converged", "delay", "simulation", mean.value, mean.half_width, {}, {}, "", delays};
  }
  return {.coordinates = {name, {{load}}},
          .confidence = 0.95,
          .engine = "plain",
          .rows = {row},
          .workload = std::to_string(load),
          .stopping = {.precision = 0.01}};
}

const Results two_curves{
    .swept_keys = {"processors.load"},
    .points = {point("a", 0.1, {10, 20, 30}), point("a", 0.2, {10, 20, 30}),
               point("a", 0.3, {13, 23, 33}), point("a", 0.4, {}),
               point("b", 0.1, {10.9, 21, 31.1}), point("b", 0.2, {9, 21, 30.3}),
               point("b", 0.3, {10, 20, 30}), point("b", 0.4, {1, 2, 3})}};

TEST_CASE("Pairing tells apart what the two intervals alone could not") {
  const Comparer comparer(two_curves);
  const Contrast contrast = comparer.contrast(0, 4, "delay").value();
  CHECK(contrast.better == 0);
  CHECK(contrast.difference->value == Approx(-1));
  // Student's factor for two degrees of freedom, and a deviation of 0.1.
  CHECK(contrast.difference->half_width == Approx(4.302653 * 0.1 / std::sqrt(3)));
  CHECK_FALSE(comparer.contrast(1, 5, "delay")->better);
  CHECK(comparer.contrast(3, 7, "delay")->better == 7);
}

TEST_CASE("The sentences name a point that a warning keeps out of the ranking") {
  Results results{.swept_keys = {"processors.load"},
                  .points = {point("a", 0.1, {1, 2, 3}), point("b", 0.1, {11, 12, 13}),
                             point("c", 0.1, {21, 22, 23})}};
  results.points[0].warnings.push_back(std::string(too_short_mark) + "its warm-up");
  CHECK_THAT(ranking_sentences(results, Comparer(results)).back(),
             Catch::EndsWith("a is not ranked, since a warning puts it in doubt."));
}

TEST_CASE("Curves cross between the last sure lead of one and the first of the other") {
  const auto crossings = Comparer(two_curves).crossings("delay");
  REQUIRE(crossings.size() == 1);
  CHECK(crossings[0].low == 0.1);
  CHECK(crossings[0].high == 0.3);
  CHECK(*crossings[0].estimate == Approx(0.2 + 0.1 * 0.1 / 3.1));
  CHECK(
      ranking_sentences(two_curves, Comparer(two_curves)) ==
      std::vector<std::string>{"At load 0.1, a has the lowest delay: 4.8% ± 1.2% below b.",
                               "At load 0.2, a and b tie in delay.",
                               "From load 0.3 to 0.4, b has the lowest delay: a saturates at 0.4.",
                               "In delay, b overtakes a between load 0.1 and 0.3.",
                               "A difference under 1%, or within its interval, is a tie."});
}

TEST_CASE("For people a tiny difference is a tie, and a tie is said once") {
  Results results{
      .swept_keys = {"processors.load"},
      .points = {point("a", 0.1, {999, 1000, 1001}), point("a", 0.2, {99, 100, 101}),
                 point("a", 0.3, {999, 1000, 1001}), point("b", 0.1, {1004, 1005, 1006}),
                 point("b", 0.2, {79, 80, 81}), point("b", 0.3, {994, 995, 996})}};
  CHECK(who_wins(results, Comparer(results)) ==
        "At load 0.1 and 0.3, a and b tie in delay; at load 0.2, b is best (delay 20% below a).");
  CHECK(Comparer(results).crossings("delay").empty());
  CHECK(Comparer(results, Audience::programs).contrast(0, 3, "delay")->better == 0);

  results.points[0].stopping.precision = 0.001;
  CHECK(Comparer(results).contrast(0, 3, "delay")->better == 0);
}

TEST_CASE("Only points with the same workload are compared") {
  const auto groups = [](const std::string& sweeps) {
    return Comparer(run_study(parse_study("", {},
                                          overrides_of("count=4 load=0.5 run.length=10 " + sweeps)),
                              {}))
        .groups();
  };
  CHECK(groups("sweep.processors.load=[0.1,0.2] sweep.run.seed=[1,2]").empty());
  CHECK(groups("sweep.traffic.pattern=[\"uniform\",\"efos\"] "
               "sweep.network.switch=[\"blocking\",\"rotating\"]") ==
        std::vector<std::vector<std::size_t>>{{0, 1}, {2, 3}});
}

TEST_CASE("A profile shows the hot tree and the distribution of delays") {
  // Two sources of 0.25 for one queue: it holds 0.5 + 0.125.
  const Profile profile =
      run_study(parse_study("", {},
                            overrides_of("count=2 load=0.25 buffer=32 pattern=hot-spot fraction=1 "
                                         "module=1 warmup=100 run.length=50000")),
                {})
          .points[0]
          .profile;
  CHECK(profile.occupancy.at(0).at(0) == 0);
  CHECK(profile.occupancy.at(0).at(1) == Approx(0.625).epsilon(0.05));
  // The wait is geometric in the ratio (0.25 / 0.75)^2 = 1/9, with mean 1/4: 2/9 wait at all.
  CHECK(profile.delays.at(0).delay == 1);
  CHECK(profile.delays.at(0).share_above == Approx(2.0 / 9).epsilon(0.02));
  CHECK(profile.delays.at(1).share_above == Approx(2.0 / 81).epsilon(0.05));
}

TEST_CASE("A model that throws fails its point and no other") {
  const Model fragile{
      "fragile", "", "", takes_everything(), always_exact, [](const Scenario& scenario) {
        return scenario.processors.load[0] > 0.3 ? throw std::runtime_error("too much")
                                                 : Prediction{.values = {{{Quantity::delay}, 1}}};
      }};
  const Results results =
      run_study(parse_study("", {}, overrides_of("count=2 sweep.processors.load=[0.5,0.2]")),
                {true, {fragile}});
  CHECK(results.points[0].state == PointResult::State::failed);
  CHECK(results.points[0].warnings == std::vector<std::string>{"fragile failed: too much"});
  CHECK(results.points[0].find("delay", "simulation")->value > 1);
  CHECK(results.points[1].state == PointResult::State::done);
}

}  // namespace
}  // namespace crosspoint
