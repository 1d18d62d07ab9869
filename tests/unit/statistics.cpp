#include <cmath>

#include "sim/measure/delay_histogram.hpp"
#include "tests/support/catch.hpp"
#include "validation/stopping/history.hpp"
#include "validation/verdict.hpp"

namespace crosspoint {
namespace {

TEST_CASE("Intervals are Student's") {
  // The variance is 2.5, and the tables give t = 2.776 and 4.604 at four degrees of freedom.
  const std::vector<double> samples{1, 2, 3, 4, 5};
  CHECK(estimate(samples, 0.95).value == 3);
  CHECK(*estimate(samples, 0.95).half_width == Approx(2.776 * std::sqrt(0.5)).epsilon(2e-4));
  CHECK(*estimate(samples, 0.99).half_width == Approx(4.604 * std::sqrt(0.5)).epsilon(2e-4));
  CHECK(estimate(std::vector{0.1, 0.1, 0.1}, 0.95).half_width == 0);
  CHECK_FALSE(estimate(std::vector{0.1}, 0.95).half_width);
}

TEST_CASE("A verdict needs the error's whole interval on one side of the tolerance") {
  const auto verdict = [](double predicted) { return compare(predicted, {100, 1}, 0.05).verdict; };
  CHECK(verdict(103) == Verdict::within);
  CHECK(verdict(104.5) == Verdict::undecided);
  CHECK(verdict(105.5) == Verdict::undecided);
  CHECK(verdict(107) == Verdict::outside);
  CHECK(verdict(97) == Verdict::within);
  CHECK(verdict(93) == Verdict::outside);
  CHECK(*compare(102, {100, 1}, 0.05).error == Approx(0.02));
  CHECK(*compare(102, {100, 1}, 0.05).half_width == Approx(102.0 / 99 - 1.02));
  CHECK(compare(100, {100, std::nullopt}, 0.05).verdict == Verdict::undecided);
  CHECK_FALSE(compare(1, {0, 0}, 0.05).error);
}

TEST_CASE("A model is outside on delay when only one side saturates") {
  const Measure delay{Quantity::delay};
  const Outcome steady{.estimates = {{delay, Estimate{10, 0.1}}}};
  const Outcome saturated{.status = Outcome::Status::saturated,
                          .estimates = {{delay, std::nullopt}}};
  const Prediction finite{Prediction::Status::solved, {{delay, 10}}};
  const Prediction infinite{Prediction::Status::saturated};
  CHECK(judge(finite, steady, delay, 0.05)->verdict == Verdict::within);
  CHECK(judge(finite, saturated, delay, 0.05)->verdict == Verdict::outside);
  CHECK(judge(infinite, steady, delay, 0.05)->verdict == Verdict::outside);
  CHECK_FALSE(judge(infinite, saturated, delay, 0.05));
  CHECK(judge({Prediction::Status::not_converged}, steady, delay, 0.05)->verdict ==
        Verdict::undecided);
}

TEST_CASE("MSER cuts a transient, and refuses a trend") {
  const auto series = [](auto level) {
    std::vector<double> values(90);
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = level(static_cast<double>(i)) + (i % 2 == 0 ? 1 : -1);
    }
    return values;
  };
  CHECK(mser_truncation(series([](double) { return 50.0; })) == 0);
  CHECK(mser_truncation(series([](double i) { return i < 12 ? 0.0 : 50.0; })) == 12);
  CHECK_FALSE(mser_truncation(series([](double i) { return i; })));
}

TEST_CASE("Growth in proportion to time is divergence, and growth like its square root is not") {
  const auto diverges = [](auto backlog) {
    History history(16);
    while (history.next_sample() <= 8192) {
      const auto size =
          static_cast<std::uint64_t>(backlog(static_cast<double>(history.next_sample())));
      history.record(std::vector(16, Counts{.queued = size, .longest_queue = size}));
    }
    return history.diverges();
  };
  CHECK(diverges([](double time) { return 0.1 * time; }));
  CHECK_FALSE(diverges([](double time) { return 10 * std::sqrt(time); }));
  CHECK_FALSE(diverges([](double time) { return std::min(time, 2000.0); }));
}

TEST_CASE("Percentiles are exact for short delays and within 0.2% for long ones") {
  DelayHistogram delays;
  for (std::uint32_t delay = 1; delay <= 200; ++delay) {
    delays.add(delay);
  }
  CHECK(delays.percentile(50) == 100);
  CHECK(delays.percentile(99) == 198);

  const DelayHistogram earlier = delays;
  const auto late = GENERATE(as<std::uint32_t>{}, 511, 512, 513, 1023, 1024, 77'777, 4'000'000'000);
  delays.add(late, 3);
  delays -= earlier;
  CHECK(delays.packets() == 3);
  CHECK(delays.total_delay() == 3 * std::uint64_t{late});
  CHECK(delays.percentile(50) == Approx(late).epsilon(0.002));
}

}  // namespace
}  // namespace crosspoint
